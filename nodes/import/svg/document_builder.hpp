// Fills a Document from the events of the Expat XML parser.
#pragma once

#include <exception>
#include <memory>

#include "nodes/import/svg/abridged.hpp"
#include "nodes/import/svg/document.hpp"
#include "nodes/import/svg/plain_tag.hpp"

struct XML_ParserStruct;

namespace planeflow::io::svg {

class DocumentBuilder {
 public:
  DocumentBuilder(Document& document, TextFile& file);
  void build();

 private:
  /// Namespaces are followed here and not by Expat, which would refuse the many files that use `xlink:` undeclared.
  enum class Namespace : std::uint8_t { svg, xlink, inkscape, serif, other };

  struct OpenElement {
    std::uint32_t index = 0;
    std::uint32_t last_child = 0;  // 0 if there is none yet
    std::size_t bindings = 0;      // the size of bound_ before it
    Namespace unprefixed = Namespace::svg;
    bool keeps_characters = false;
  };

  /// Calls a member from Expat, through which no exception may pass.
  template <auto member, class... Arguments>
  static void handle(void* builder, Arguments... arguments);

  void start_element(const char* name, const char** attributes);
  void end_element(const char* name);
  void add_characters(const char* text, int length);
  void declare_entity(const char* name, int is_parameter, const char* value, int length, const char* base,
                      const char* system_id, const char* public_id, const char* notation);
  void skip_entity(const char* name, int is_parameter);
  void read_instruction(const char* target, const char* data);

  /// Opens each tag of a row that Expat did not see, and closes all but the last.
  void read_row(std::string_view row);
  void open_element(std::string_view name, std::span<const RawAttribute> attributes);
  void bind_namespaces(std::span<const RawAttribute> attributes, OpenElement& open);
  Namespace namespace_of(std::string_view prefix) const;
  void add_attribute(std::string_view spelling, std::string_view value);
  Element& add_element(Tag tag);
  StringRange store(std::string_view text);
  void report_fault();
  std::size_t parsed() const;  ///< Of the abridged text.
  std::size_t offset() const;  ///< In the file.

  Document& document_;
  TextFile& file_;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_ParserStruct*)> parser_;
  std::exception_ptr failure_;
  std::size_t skipped_ = 0;  // white space before the XML declaration
  Abridged abridged_{{}};
  PlainTag plain_;
  const char* plain_start_ = nullptr;  // of plain_ in the file, while a row is read
  std::vector<RawAttribute> raw_;
  std::vector<OpenElement> open_;
  std::unordered_map<std::string, std::vector<Namespace>> prefixes_;  // the innermost binding last
  std::vector<std::string> bound_;
  int nested_entities_ = 0;
};

}  // namespace planeflow::io::svg
