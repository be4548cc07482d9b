// The lowest level of DXF, text or binary: a series of values, each under a group code.
#pragma once

#include <span>

#include "nodes/import/text_file.hpp"

namespace planeflow::io::dxf {

/// Its value is read only if it is asked for, so what is skipped may be malformed.
struct Tag {
  std::int32_t code = 0;
  std::uint32_t offset = 0, size = 0;  ///< Of the value, in the file.
};

class TagFile {
 public:
  /// Reads up to the mark `EOF`. `bytes` must outlive it. Throws a geometry::Error.
  TagFile(std::string_view bytes, const std::string& name);

  /// Without comments. The first has the code 0.
  std::span<const Tag> tags() const { return tags_; }

  /// The value as it stands, for DXF's own words.
  std::string_view word(Tag tag) const { return file_.text().substr(tag.offset, tag.size); }
  /// A user's name, in UTF-8 and with its escapes undone.
  std::string name(Tag tag) const;
  /// These two fail unless the value is a number of a size that can be computed with.
  double number(Tag tag) const;
  std::int32_t integer(Tag tag) const;

  [[noreturn]] void fail(Tag at, std::string_view message) const { file_.fail(at.offset, message); }
  [[noreturn]] void fail_at_end(std::string_view message) const;
  /// Each message is kept once.
  void warn(Tag at, std::string_view message) { file_.warn(at.offset, message); }
  std::vector<std::string> warnings() const { return file_.warnings(); }

 private:
  void read_text();
  void read_binary();
  /// False at the end of the drawing.
  bool add(std::int32_t code, std::string_view value);

  bool is_binary_;
  TextFile file_;
  std::string code_page_;  // of a binary file's texts
  std::vector<Tag> tags_;
};

}  // namespace planeflow::io::dxf
