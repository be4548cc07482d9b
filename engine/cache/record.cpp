// What is remembered of a task that has run, and of a graph's last run.
#include "engine/cache/record.hpp"

#include "engine/support/buffers.hpp"

namespace planeflow::engine {

std::string Record::encode() const {
  StringWriter out;
  out.put(value.hash);
  out.put<std::uint8_t>(value.bytes.has_value());
  if (value.bytes) out.text(*value.bytes);
  out.put(weight);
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
  record.weight = in.get<std::uint64_t>();
  record.outputs = in.array<Hash>();
  for (std::size_t left = in.count(); left > 0; --left) record.warnings.push_back({in.text(), in.text()});
  for (std::size_t left = in.count(); left > 0; --left) record.located.push_back({in.text(), in.get<Hash>()});
  return record;
}

Journal::Journal(std::span<const Entry> entries) {
  StringWriter out;
  out.put(program_identity());
  out.count(entries.size());
  for (const Entry& entry : entries) {
    out.put(entry.label);
    out.put(entry.key);
    out.text(entry.record);
    out.text(entry.marks);
  }
  *this = decode(std::string(out.view()));
}

Journal Journal::decode(std::string bytes) {
  Journal journal;
  journal.bytes_ = std::make_shared<const std::string>(std::move(bytes));
  StringReader in(*journal.bytes_);
  journal.from_other_program_ = in.get<Hash>() != program_identity();
  journal.entries_.resize(journal.from_other_program_ ? 0 : in.count(sizeof(Hash)));
  for (std::uint32_t i = 0; i < journal.entries_.size(); ++i) {
    const Entry& entry = journal.entries_[i] = {in.get<std::uint64_t>(), in.get<Hash>(), in.view(), in.view()};
    journal.by_key_.add(entry.key, i);
    journal.by_label_.add({entry.label, 0}, i);
  }
  return journal;
}

const Journal::Entry* Journal::find_key(const Hash& key) const {
  const std::optional<std::uint32_t> found = by_key_.find(key);
  return found ? &entries_[*found] : nullptr;
}

const Journal::Entry* Journal::find_label(std::uint64_t label) const {
  const std::optional<std::uint32_t> found = by_label_.find({label, 0});
  return found ? &entries_[*found] : nullptr;
}

}  // namespace planeflow::engine
