// The parts of Writer and Reader that are not inline.
#include "engine/support/buffers.hpp"

#include <algorithm>

namespace planeflow::engine {

std::size_t Reader::count(std::size_t item_size) {
  const auto items = get<std::uint64_t>();
  if (items > remaining() / std::max<std::size_t>(item_size, 1)) throw DamagedBytes();
  return items;
}

std::string Reader::text() {
  std::string text(count(), '\0');
  bytes(text.data(), text.size());
  return text;
}

void StringWriter::clear() {
  next_ = buffer_.data();
  end_ = next_ + buffer_.size();
}

void StringWriter::overflow(const void* data, std::size_t size) {
  constexpr std::size_t first_size = 256;
  const std::size_t used = view().size();
  buffer_.resize(std::max({used + size, 2 * buffer_.size(), first_size}));
  clear();
  std::memcpy(next_ + used, data, size);
  next_ += used + size;
}

void StringWriter::write_part(std::shared_ptr<const void>, std::type_index, const std::function<void(Writer&)>&) {
  throw std::logic_error("only values have parts");
}

}  // namespace planeflow::engine
