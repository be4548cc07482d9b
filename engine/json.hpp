// A JSON document under construction.
#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace planeflow::engine {

/// Fields keep the order in which they were set. Numbers print exactly; those that are not finite print as null.
///
///     Json point = Json::object().set("at", Json::array({x, y})).set("face", nullptr);
///     list.push(std::move(point));
class Json {
 public:
  using Array = std::vector<Json>;
  using Object = std::vector<std::pair<std::string, Json>>;
  using Content = std::variant<std::nullptr_t, bool, std::int64_t, double, std::string, Array, Object>;

  Json(std::nullptr_t = nullptr);
  Json(bool flag);
  Json(std::int64_t whole);
  template <std::integral Whole>
  Json(Whole whole) : Json(static_cast<std::int64_t>(whole)) {}
  Json(double number);
  Json(std::string text);
  Json(std::string_view text);
  Json(const char* text);
  Json(const Json& other);
  Json(Json&& other) noexcept;
  Json& operator=(const Json& other);
  Json& operator=(Json&& other) noexcept;
  ~Json();

  static Json array(std::initializer_list<Json> items = {});
  static Json object();

  /// Appends to an array.
  Json& push(Json item);
  /// Appends a field, which must be new, to an object.
  Json& set(std::string_view name, Json value) &;
  Json&& set(std::string_view name, Json value) && { return std::move(set(name, std::move(value))); }

  const Content& content() const { return content_; }
  /// The text, with the outermost `levels` broken into indented lines.
  std::string dump(int levels = 0) const;

 private:
  Content content_;
};

}  // namespace planeflow::engine
