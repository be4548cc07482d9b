// What is remembered of a task that has run, and of a graph's last run.
#include "engine/cache/record.hpp"

#include "engine/support/buffers.hpp"

namespace planeflow::engine {

std::string Record::encode() const {
  StringWriter out;
  out.put(value.hash);
  out.put<std::uint8_t>(value.bytes.has_value());
  if (value.bytes) out.text(*value.bytes);
  out.array(outputs);
  out.count(warnings.size());
  for (const Warning& warning : warnings) {
    out.text(warning.key);
    out.text(warning.text);
  }
  out.count(located.size());
  for (const Located& file : located) {
    out.text(file.query);
    out.put(file.contents);
  }
  return std::string(out.view());
}

Record Record::decode(std::string_view bytes) {
  StringReader in(bytes);
  Record record;
  record.value.hash = in.get<Hash>();
  if (in.get<std::uint8_t>() != 0) record.value.bytes = in.text();
  record.outputs = in.array<Hash>();
  for (std::size_t left = in.count(); left > 0; --left) record.warnings.push_back({in.text(), in.text()});
  for (std::size_t left = in.count(); left > 0; --left) record.located.push_back({in.text(), in.get<Hash>()});
  return record;
}

Journal::Journal(std::vector<Entry> entries) : entries_(std::move(entries)) {
  by_key_.reserve(entries_.size());
  by_label_.reserve(entries_.size());
  for (std::size_t i = 0; i < entries_.size(); ++i) {
    by_key_.emplace(entries_[i].key, i);
    by_label_.emplace(entries_[i].label, i);
  }
}

std::string Journal::encode() const {
  StringWriter out;
  out.put(program_identity());
  out.count(entries_.size());
  for (const Entry& entry : entries_) {
    out.put(entry.label);
    out.put(entry.key);
    out.text(entry.record);
    out.array(entry.marks);
  }
  return std::string(out.view());
}

Journal Journal::decode(std::string_view bytes) {
  StringReader in(bytes);
  if (in.get<Hash>() != program_identity()) {
    Journal foreign;
    foreign.from_other_program_ = true;
    return foreign;
  }
  std::vector<Entry> entries(in.count(sizeof(Hash)));
  for (Entry& entry : entries) entry = {in.get<std::uint64_t>(), in.get<Hash>(), in.text(), in.array<std::uint32_t>()};
  return Journal(std::move(entries));
}

const Journal::Entry* Journal::find_key(const Hash& key) const {
  const auto found = by_key_.find(key);
  return found == by_key_.end() ? nullptr : &entries_[found->second];
}

const Journal::Entry* Journal::find_label(std::uint64_t label) const {
  const auto found = by_label_.find(label);
  return found == by_label_.end() ? nullptr : &entries_[found->second];
}

}  // namespace planeflow::engine
