#include "nodes/import/geojson/events.hpp"

#include <algorithm>
#include <iterator>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "nodes/import/scanner.hpp"

namespace planeflow::io::geojson {
namespace {

using Json = nlohmann::json;
using Kind = Event::Kind;

/// The parser says where it is only when it fails. Through this iterator, it moves an offset that we can see.
struct Cursor {
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = const char&;

  const char* text;
  std::size_t* offset;

  reference operator*() const { return text[*offset]; }
  Cursor& operator++() {
    ++*offset;
    return *this;
  }
  bool operator==(const Cursor& other) const { return *offset == *other.offset; }
};

/// Has the members that the parser calls.
class Relay {
 public:
  Relay(const TextFile& file, Listener& listener) : file_(file), text_(file.text()), listener_(listener) {}

  void run() {
    // RFC 8142 puts a record separator before each value. Some programs end a file with zeros or DOS's mark.
    constexpr std::string_view between(" \t\r\n\x1e\x1a\0", 7);
    std::size_t end = text_.size();
    while ((start_ = text_.find_first_not_of(between, read_)) != text_.npos) {
      if (text_[start_] != '{' && text_[start_] != '[') {
        file_.fail(start_,
                   fmt::format("expected GeoJSON, which starts with '{{', not '{}'", excerpt(text_.substr(start_))));
      }
      read_ = start_;
      // NOLINTNEXTLINE(bugprone-suspicious-stringview-data-usage): the second cursor is the end
      Json::sax_parse(Cursor{text_.data(), &read_}, Cursor{text_.data(), &end}, this, Json::input_format_t::json,
                      false);
    }
  }

  bool null() { return send(Kind::null); }
  bool boolean(bool value) { return send(Kind::boolean, value ? 1 : 0, value ? "1" : "0"); }
  bool number_integer(std::int64_t value) { return send_number(static_cast<double>(value)); }
  bool number_unsigned(std::uint64_t value) { return send_number(static_cast<double>(value)); }
  bool number_float(double value, const std::string& /*in_locale*/) { return send_number(value); }
  bool string(const std::string& text) { return send(Kind::text, 0, text); }
  static bool binary(const Json::binary_t& /*bytes*/) { return false; }
  bool key(const std::string& text) { return send(Kind::key, 0, text); }
  bool start_object(std::size_t /*size*/) { return send(Kind::object); }
  bool start_array(std::size_t /*size*/) { return send(Kind::array); }
  bool end_object() { return send(Kind::end); }
  bool end_array() { return send(Kind::end); }

  [[noreturn]] bool parse_error(std::size_t /*position*/, const std::string& /*token*/, const Json::exception& error) {
    const std::size_t at = token_start();
    const std::string_view account = error.what(), rest = text_.substr(at);
    if (read_ == text_.size() && trimmed(rest).find_first_of("]}") == rest.npos) {
      file_.fail(at, "the file ends in the middle of its JSON; it may have been cut short");
    }
    constexpr int number_overflow = 406;
    const std::size_t expected = account.rfind("; expected ");
    const std::string_view advice = error.id == number_overflow ? "; this number is too large"
                                    : rest.starts_with("NaN")   ? "; JSON has no NaN, so write null"
                                    : rest.starts_with('\'')    ? "; JSON takes double quotation marks"
                                    : rest.starts_with(']') || rest.starts_with('}')
                                        ? "; look for a comma too many, or a bracket that does not match"
                                    : expected != account.npos && account.size() - expected < 40
                                        ? account.substr(expected)
                                        : "";
    file_.fail(at, fmt::format("the JSON is broken at '{}'{}", excerpt(rest), advice));
  }

 private:
  std::size_t token_start() const {
    std::size_t at = start_;
    while (at < text_.size() && (is_space(text_[at]) || text_[at] == ',' || text_[at] == ':')) ++at;
    return at;
  }

  bool send(Kind kind, double number = 0, std::string_view text = {}) {
    listener_.on({kind, token_start(), number, text});
    start_ = read_;
    return true;
  }

  /// The parser has read one character past a number.
  bool send_number(double number) {
    const std::size_t at = token_start(), end = is_digit(text_[read_ - 1]) ? read_ : read_ - 1;
    listener_.on({Kind::number, at, number, text_.substr(at, end - at)});
    start_ = end;
    return true;
  }

  const TextFile& file_;
  std::string_view text_;
  Listener& listener_;
  std::size_t read_ = 0;   // how far the parser has come
  std::size_t start_ = 0;  // the end of the last event
};

}  // namespace

void read_json(const TextFile& file, Listener& listener) { Relay(file, listener).run(); }

}  // namespace planeflow::io::geojson
