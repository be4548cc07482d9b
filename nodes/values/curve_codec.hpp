// Curves and styles to bytes and back, for every value that holds some.
#pragma once

#include <unordered_map>
#include <vector>

#include "engine/bytes.hpp"
#include "nodes/values/style.hpp"

namespace planeflow::nodes {

/// Writes each shared style, group and formula once. What it is given must outlive it.
class CurveWriter {
 public:
  explicit CurveWriter(engine::Writer& out) : out_(out) {}

  void curves(const geometry::Curves& curves);
  void path(const geometry::Path& path);
  void piece(const geometry::Piece& piece);
  /// May be null.
  void style(const StylePtr& style);

 private:
  /// Numbers the objects of one kind from 1, in the order in which they are first met; null is 0.
  using Numbers = std::unordered_map<const void*, std::uint32_t>;

  /// Writes an object's number, and says whether its contents have to follow.
  bool introduce(Numbers& numbers, const void* object);
  void group(const StyleGroup* group);
  void paint(const render::Paint& paint);
  /// Only the row's own cells, so that an element's bytes do not depend on the others.
  void attributes(const AttributeRow& row);

  engine::Writer& out_;
  Numbers styles_, groups_, formulas_, tables_;
};

/// Reads what one CurveWriter wrote, by the same calls in the same order.
class CurveReader {
 public:
  explicit CurveReader(engine::Reader& in) : in_(in) {}

  geometry::Curves curves();
  geometry::Path path();
  geometry::Piece piece();
  StylePtr style();

 private:
  template <class T, class Read>
  std::shared_ptr<const T> shared(std::vector<std::shared_ptr<const T>>& known, Read read);
  std::shared_ptr<const StyleGroup> group();
  render::Paint paint();
  AttributeRow attributes();

  engine::Reader& in_;
  std::vector<StylePtr> styles_;
  std::vector<std::shared_ptr<const StyleGroup>> groups_;
  std::vector<std::shared_ptr<const geometry::Formula>> formulas_;
  std::vector<std::shared_ptr<AttributeTable>> tables_;  // each grows by the rows that are read
};

}  // namespace planeflow::nodes
