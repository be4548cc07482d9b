// A short list that needs no allocation up to the four points of a cubic.
#pragma once

#include <algorithm>
#include <array>
#include <vector>

namespace planeflow::geometry::snap {

template <class T>
class ControlPoints {
 public:
  ControlPoints() = default;
  ControlPoints(std::initializer_list<T> points) {
    for (const T& p : points) push_back(p);
  }

  std::size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  const T* begin() const { return many_.empty() ? few_.data() : many_.data(); }
  T* begin() { return many_.empty() ? few_.data() : many_.data(); }
  const T* end() const { return begin() + size_; }
  T* end() { return begin() + size_; }
  const T& operator[](std::size_t i) const { return begin()[i]; }
  T& operator[](std::size_t i) { return begin()[i]; }
  const T& front() const { return *begin(); }
  const T& back() const { return end()[-1]; }

  void push_back(const T& p) {
    if (many_.empty() && size_ == few_.size()) many_.assign(few_.begin(), few_.end());
    if (!many_.empty()) many_.resize(size_ + 1);
    begin()[size_++] = p;
  }
  void pop_back() { --size_; }

  friend bool operator==(const ControlPoints& a, const ControlPoints& b) {
    return std::equal(a.begin(), a.end(), b.begin(), b.end());
  }

 private:
  std::array<T, 4> few_{};
  std::vector<T> many_;  // takes over once there have been more
  std::size_t size_ = 0;
};

}  // namespace planeflow::geometry::snap
