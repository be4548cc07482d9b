// An SVG file without its long path data. That is most of a large file, and Expat would read each byte of it twice.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace planeflow::io::svg {

/// Only values of `d` in which XML sees nothing special are left out, so the rest is well-formed if the whole is.
class Abridged {
 public:
  /// An attribute's value, which is empty in text().
  struct Omission {
    std::size_t tag;      ///< Where its tag starts in text(),
    std::size_t place;    ///< and where it would.
    std::size_t omitted;  ///< The bytes left out so far, with these.
    std::string_view value;
  };

  explicit Abridged(std::string_view whole);

  std::string_view text() const { return omissions_.empty() ? whole_ : text_; }

  /// Where a place in text() is in the whole.
  std::size_t offset_in_whole(std::size_t offset) const;

  /// The `d` of the tag that starts at this place in text(), if it was left out.
  std::optional<std::string_view> data_of(std::size_t tag) const;

 private:
  /// Returns where the tag ends.
  std::size_t read_tag(std::size_t start);
  void omit(std::size_t tag, std::string_view value);

  /// The first omission after a place.
  std::vector<Omission>::const_iterator after(std::size_t offset) const;

  std::string_view whole_;
  std::string text_;
  std::size_t copied_ = 0;  // of the whole
  std::vector<Omission> omissions_;
  mutable std::size_t next_ = 0;  // what after() last found; a parser asks in order
};

}  // namespace planeflow::io::svg
