#include "nodes/import/svg/abridged.hpp"

#include "nodes/import/svg/plain_tag.hpp"

namespace planeflow::io::svg {
namespace {

/// A lone carriage return is left to the parser, which makes a line feed of it.
bool starts_with_blank(std::string_view text) {
  if (text.size() > 1 && text.front() == '\r') return text[1] == '\n';
  return !text.empty() && (text.front() == '\n' || text.front() == ' ' || text.front() == '\t');
}

}  // namespace

Abridged::Abridged(std::string_view whole) : whole_(whole) {
  bool is_in_root = false;
  for (std::size_t at = whole.find('<'); at < whole.size(); at = whole.find('<', at)) {
    const std::string_view rest = whole.substr(at);
    if (rest.starts_with("<!ATTLIST")) break;  // it may add attributes to any tag, or change their values
    at = rest.starts_with("<!--")        ? whole.find("-->", at + 4)
         : rest.starts_with("<![CDATA[") ? whole.find("]]>", at)
         : rest.starts_with("<?")        ? whole.find("?>", at)
         : is_in_root                    ? omit_row(at)
                                         : skip_tag(at);
    is_in_root = is_in_root || !(rest.starts_with("<!") || rest.starts_with("<?"));
  }
  if (!omissions_.empty()) text_ += whole.substr(copied_);
}

std::size_t Abridged::skip_tag(std::size_t start) const {
  std::size_t at = start + 1;
  // A DOCTYPE holds declarations and comments of its own.
  for (; at < whole_.size() && whole_[at] != '>' && whole_[at] != '<'; ++at) {
    if (whole_[at] == '"' || whole_[at] == '\'') at = whole_.find(whole_[at], at + 1);
    if (at == std::string_view::npos) break;
  }
  return at;
}

std::size_t Abridged::omit_row(std::size_t start) {
  thread_local PlainTag tag;
  std::string_view name;
  bool is_empty = true;
  std::size_t end = start;
  for (std::size_t at = start; is_empty && tag.read(whole_.substr(at));) {
    name = tag.name();
    is_empty = tag.is_empty();
    at = end = at + tag.size();
    while (starts_with_blank(whole_.substr(at))) ++at;
  }
  if (end == start) return skip_tag(start);
  text_ += whole_.substr(copied_, start - copied_);
  const std::size_t place = text_.size();
  text_.append("<").append(name).append(is_empty ? "/>" : ">");
  copied_ = end;
  omissions_.push_back({place, copied_ - text_.size(), whole_.substr(start, end - start)});
  return end;
}

std::vector<Abridged::Omission>::const_iterator Abridged::from(std::size_t offset) const {
  while (next_ > 0 && omissions_[next_ - 1].tag >= offset) --next_;
  while (next_ < omissions_.size() && omissions_[next_].tag < offset) ++next_;
  return omissions_.begin() + static_cast<std::ptrdiff_t>(next_);
}

std::size_t Abridged::offset_in_whole(std::size_t offset) const {
  const auto next = from(offset);
  return next == omissions_.begin() ? offset : offset + next[-1].omitted;
}

std::string_view Abridged::row_at(std::size_t tag) const {
  const auto next = from(tag);
  return next != omissions_.end() && next->tag == tag ? next->row : std::string_view();
}

}  // namespace planeflow::io::svg
