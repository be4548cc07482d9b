// A Writer into a string and a Reader out of one, for the engine's own records. Neither takes parts.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

#include "engine/bytes.hpp"

namespace planeflow::engine {

/// What a Reader throws when the bytes are not those that were written.
struct DamagedBytes : std::runtime_error {
  DamagedBytes() : std::runtime_error("the cached bytes are damaged") {}
};

class StringWriter : public Writer {
 public:
  StringWriter() { clear(); }

  std::string_view view() const { return {buffer_.data(), static_cast<std::size_t>(next_ - buffer_.data())}; }
  void clear();

 protected:
  void overflow(const void* data, std::size_t size) override;
  void write_part(std::shared_ptr<const void>, std::type_index, const std::function<void(Writer&)>&) override;

 private:
  std::string buffer_;
};

class StringReader : public Reader {
 public:
  explicit StringReader(std::string_view bytes) {
    next_ = bytes.data();
    end_ = bytes.data() + bytes.size();
  }

  std::size_t remaining() const override { return end_ - next_; }

  /// As text(), without a copy.
  std::string_view view() {
    const std::size_t size = count();
    next_ += size;
    return {next_ - size, size};
  }

 protected:
  void underflow(void*, std::size_t) override { throw DamagedBytes(); }
  std::shared_ptr<const void> read_part(std::type_index,
                                        const std::function<std::shared_ptr<const void>(Reader&)>&) override {
    throw DamagedBytes();
  }
};

}  // namespace planeflow::engine
