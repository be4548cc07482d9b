// A JSON document under construction.
#include "engine/json.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "engine/encoding.hpp"
#include "engine/support/words.hpp"

namespace planeflow::engine {
namespace {

struct Printer {
  std::string text;
  int levels = 0, depth = 0;

  void operator()(std::nullptr_t) { text += "null"; }
  void operator()(bool flag) { text += flag ? "true" : "false"; }
  void operator()(std::int64_t whole) { text += std::to_string(whole); }
  void operator()(double number) { text += std::isfinite(number) ? format_number(number) : "null"; }
  void operator()(const Json::Array& items) { sequence('[', items, ']'); }
  void operator()(const Json::Object& fields) { sequence('{', fields, '}'); }

  void operator()(const std::string& string) {
    text += '"';
    for (std::string_view rest = string; !rest.empty();) {
      const std::size_t length = utf8_length(rest);
      if (rest[0] == '"' || rest[0] == '\\') text += '\\';
      if (static_cast<unsigned char>(rest[0]) < 0x20) {
        text += fmt::format("\\u{:04x}", static_cast<int>(rest[0]));
      } else {
        text += length > 0 ? rest.substr(0, length) : "\ufffd";
      }
      rest.remove_prefix(std::max<std::size_t>(length, 1));
    }
    text += '"';
  }

  void print(const Json& item) { std::visit(*this, item.content()); }
  void print(const std::pair<std::string, Json>& field) {
    (*this)(field.first);
    text += ": ";
    print(field.second);
  }

  template <class Items>
  void sequence(char open, const Items& items, char close) {
    const bool broken = depth++ < levels && !items.empty();
    text += open;
    for (const auto& item : items) {
      if (&item != items.data()) text += broken ? "," : ", ";
      if (broken) new_line();
      print(item);
    }
    --depth;
    if (broken) new_line();
    text += close;
  }

  void new_line() { text.append("\n").append(2 * depth, ' '); }
};

}  // namespace

Json::Json(std::nullptr_t) {}
Json::Json(bool flag) : content_(flag) {}
Json::Json(std::int64_t whole) : content_(whole) {}
Json::Json(double number) : content_(number) {}
Json::Json(std::string text) : content_(std::move(text)) {}
Json::Json(std::string_view text) : Json(std::string(text)) {}
Json::Json(const char* text) : Json(std::string(text)) {}
Json::Json(const Json& other) = default;
Json::Json(Json&& other) noexcept = default;
Json& Json::operator=(const Json& other) = default;
Json& Json::operator=(Json&& other) noexcept = default;
Json::~Json() = default;

Json Json::array(std::initializer_list<Json> items) {
  Json json;
  json.content_.emplace<Array>(items);
  return json;
}

Json Json::object() {
  Json json;
  json.content_.emplace<Object>();
  return json;
}

Json& Json::push(Json item) {
  std::get<Array>(content_).push_back(std::move(item));
  return *this;
}

Json& Json::set(std::string_view name, Json value) & {
  std::get<Object>(content_).emplace_back(name, std::move(value));
  return *this;
}

std::string Json::dump(int levels) const {
  Printer printer{.levels = levels};
  printer.print(*this);
  return std::move(printer.text);
}

}  // namespace planeflow::engine
