// Values to bytes and back. Only the program that wrote the bytes reads them, so layouts may change freely.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <functional>
#include <iterator>
#include <memory>
#include <string>
#include <string_view>
#include <type_traits>
#include <typeindex>
#include <vector>

#include "engine/value.hpp"

namespace planeflow::engine {

/// A type that is copied as its bytes. It should have no padding, or equal values may not look equal.
template <class T>
concept Plain = std::is_trivially_copyable_v<T> && !std::is_pointer_v<T>;

/// Streams into a hash and the cache. Large arrays are not copied, and nothing need outlive the call that writes it.
class Writer {
 public:
  Writer(const Writer&) = delete;
  Writer& operator=(const Writer&) = delete;

  template <Plain T>
  void put(const T& item) {
    bytes(&item, sizeof item);
  }

  /// A vector or span of plain items, with its length.
  template <class Items>
    requires Plain<typename Items::value_type>
  void array(const Items& items) {
    count(std::size(items));
    if (!std::empty(items)) bytes(std::data(items), std::size(items) * sizeof(typename Items::value_type));
  }

  void text(std::string_view text) { array(text); }

  /// The number of items that follow, each of one byte or more.
  void count(std::size_t items) { put<std::uint64_t>(items); }

  /// A large immutable object, not null, that several values share. However many refer to it, it is hashed once,
  /// stored once and loaded once. `write(Writer&, const T&)` may write parts of its own. A part costs a file.
  template <class T, class Write>
  void part(const std::shared_ptr<const T>& shared, Write write) {
    write_part(shared, typeid(T), [&](Writer& out) { write(out, *shared); });
  }

  /// Another value, as a part.
  void part(const ValuePtr& value) {
    part(value, [](Writer& out, const Value& inner) { inner.write(out); });
  }

  void bytes(const void* data, std::size_t size) {
    if (size > static_cast<std::size_t>(end_ - next_)) return overflow(data, size);
    std::memcpy(next_, data, size);
    next_ += size;
  }

 protected:
  Writer() = default;
  virtual ~Writer() = default;
  virtual void overflow(const void* data, std::size_t size) = 0;
  virtual void write_part(std::shared_ptr<const void> shared, std::type_index type,
                          const std::function<void(Writer&)>& write) = 0;

  char* next_ = nullptr;  // the free room in the buffer
  char* end_ = nullptr;
};

/// Reads in the order of writing. Reading past the end throws, and the engine then computes the value again.
class Reader {
 public:
  Reader(const Reader&) = delete;
  Reader& operator=(const Reader&) = delete;

  template <Plain T>
  T get() {
    T item;
    bytes(&item, sizeof item);
    return item;
  }

  template <Plain T>
  std::vector<T> array() {
    std::vector<T> items(count(sizeof(T)));
    if (!items.empty()) bytes(items.data(), items.size() * sizeof(T));
    return items;
  }

  std::string text();

  /// What Writer::count wrote. It is safe to reserve: that many items of `item_size` bytes do follow.
  std::size_t count(std::size_t item_size = 1);

  /// `read(Reader&)` returns a shared_ptr to T; it is not called if the part is in memory already.
  template <class T, class Read>
  std::shared_ptr<const T> part(Read read) {
    return std::static_pointer_cast<const T>(read_part(
        typeid(T), [&](Reader& in) -> std::shared_ptr<const void> { return std::shared_ptr<const T>(read(in)); }));
  }

  /// Another value, whose class is T.
  template <class T = Value>
  std::shared_ptr<const T> part(const ValueType& type) {
    return std::static_pointer_cast<const T>(part<Value>(type.read));
  }

  void bytes(void* data, std::size_t size) {
    if (size > static_cast<std::size_t>(end_ - next_)) return underflow(data, size);
    std::memcpy(data, next_, size);
    next_ += size;
  }

 protected:
  Reader() = default;
  virtual ~Reader() = default;
  virtual void underflow(void* data, std::size_t size) = 0;
  virtual std::size_t remaining() const = 0;
  virtual std::shared_ptr<const void> read_part(std::type_index type,
                                                const std::function<std::shared_ptr<const void>(Reader&)>& read) = 0;

  const char* next_ = nullptr;  // what is buffered and not yet read
  const char* end_ = nullptr;
};

}  // namespace planeflow::engine
