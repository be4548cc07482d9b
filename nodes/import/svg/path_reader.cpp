#include "nodes/import/svg/path_reader.hpp"

#include <utility>

#include "nodes/geometry/core/parallel.hpp"

namespace planeflow::io::svg {
namespace {

/// A batch stays in the processor's cache until it is drawn, and wastes little if it is not.
constexpr std::size_t batch_bytes = 1 << 18, batch_elements = 4096, chunks_per_batch = 16;

}  // namespace

PathData PathReader::read(const Element& path) {
  const std::size_t index = document_.index(path);
  if (index >= first_ + ahead_.size()) read_ahead(index);
  std::optional<PathData> ready = index >= first_ ? std::exchange(ahead_[index - first_], std::nullopt) : std::nullopt;
  return ready ? std::move(*ready) : parse_path_data(data_of(path));
}

std::string_view PathReader::data_of(const Element& element) const {
  return element.tag == Tag::path ? document_.attribute(element, Name::d).value_or("") : "";
}

void PathReader::read_ahead(std::size_t first) {
  std::vector<std::string_view> batch;
  std::size_t bytes = 0;
  for (const Element& element : document_.elements().subspan(first)) {
    const std::string_view data = data_of(element);
    bytes += data.size();
    if (!batch.empty() && (bytes > batch_bytes || batch.size() == batch_elements)) break;
    batch.push_back(data);
  }
  first_ = first;
  ahead_.assign(batch.size(), std::nullopt);
  geometry::parallel_for(batch.size(), batch.size() / chunks_per_batch + 1, [&](std::size_t i) {
    if (!batch[i].empty()) ahead_[i] = parse_path_data(batch[i]);
  });
}

}  // namespace planeflow::io::svg
