// Start tags in which XML sees nothing special: ASCII, with no entity, and nothing for a parser to change or refuse.
#pragma once

#include <array>
#include <span>
#include <string_view>

namespace planeflow::io::svg {

struct RawAttribute {
  std::string_view name, value;
};

class PlainTag {
 public:
  /// Reads the tag that `text` starts with. False if that is no plain start tag.
  bool read(std::string_view text);

  std::string_view name() const { return name_; }
  /// Only `d` may hold tabs and line breaks, which path data takes for spaces as XML does.
  std::span<const RawAttribute> attributes() const { return std::span(attributes_).first(count_); }
  bool is_empty() const { return is_empty_; }
  /// In bytes.
  std::size_t size() const { return size_; }

 private:
  std::string_view name_;
  std::array<RawAttribute, 32> attributes_;
  std::size_t count_ = 0, size_ = 0;
  bool is_empty_ = false;
};

}  // namespace planeflow::io::svg
