// An SVG file without its plain start tags. They are most of a large file, and Expat is slow to find them harmless.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace planeflow::io::svg {

/// Each row of plain tags, of which all but the last are empty, gives way to that last one without its attributes.
/// So text() is well-formed if, and only if, the whole is.
class Abridged {
 public:
  explicit Abridged(std::string_view whole);

  std::string_view text() const { return omissions_.empty() ? whole_ : text_; }

  /// Where a place in text() is in the whole.
  std::size_t offset_in_whole(std::size_t offset) const;

  /// The row for which the tag at this place in text() stands, with the white space between its tags; or nothing.
  std::string_view row_at(std::size_t tag) const;

 private:
  struct Omission {
    std::size_t tag;      // where the one that stands for it starts in text()
    std::size_t omitted;  // the bytes left out so far, with these
    std::string_view row;
  };

  // These return where they end.
  std::size_t omit_row(std::size_t start);
  std::size_t skip_tag(std::size_t start) const;

  /// The first omission that does not start before a place.
  std::vector<Omission>::const_iterator from(std::size_t offset) const;

  std::string_view whole_;
  std::string text_;
  std::size_t copied_ = 0;  // of the whole
  std::vector<Omission> omissions_;
  mutable std::size_t next_ = 0;  // what from() last found; a parser asks in order
};

}  // namespace planeflow::io::svg
