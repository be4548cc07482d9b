// One call of a node's run function, and the files that it reads.
#include "engine/run/call.hpp"

#include <algorithm>

#include <fmt/core.h>

namespace planeflow::engine {
namespace {

class CallContext final : public Context {
 public:
  CallContext(const Task& task, std::span<const ValuePtr> inputs, std::span<const InputFile> files, Locator& locator,
              Product& product)
      : Context(task), running_(task), files_(files), locator_(locator), product_(product) {
    for (const Argument& argument : task.arguments) {
      const std::span<const ValuePtr> own = inputs.first(argument.inputs.size());
      inputs = inputs.subspan(own.size());
      layers_.push_back(own);
      joined_.push_back(argument.key->kind == Key::Kind::input ? convert_and_join(own, *argument.type) : nullptr);
    }
    if (const Argument* outputs = task.outputs()) given_.resize(outputs->texts.size());
    product.outputs.resize(given_.size());
  }

  bool gave_every_output() const { return std::find(given_.begin(), given_.end(), false) == given_.end(); }

  const ValuePtr& value(std::string_view key) const override {
    static const ValuePtr absent;
    return has(key) ? joined_[index_of(key)] : absent;
  }

  std::span<const ValuePtr> layers(std::string_view key) const override {
    return has(key) ? layers_[index_of(key)] : std::span<const ValuePtr>();
  }

  const InputFile& file(std::string_view key) const override {
    if (!has(key) || running_.find(key)->key->kind != Key::Kind::file)
      fail(key, fmt::format("'{}' needs a file here", key));
    return files_[index_of(key)];
  }

  std::string locate(const std::string& query) override {
    const Locator::Found& found = locator_.locate(*running_.type, query);
    std::vector<Record::Located>& located = product_.record.located;
    if (std::none_of(located.begin(), located.end(), [&](const Record::Located& l) { return l.query == query; })) {
      located.push_back({query, found.contents});
    }
    return found.path;
  }

  std::optional<double> graph_tolerance() override {
    product_.used_tolerance = true;
    return running_.settings.tolerance;
  }

  void output(std::size_t index, std::string bytes) override {
    product_.outputs.at(index) = std::move(bytes);
    given_[index] = true;
  }

  void warn(std::string_view key, std::string message) override {
    product_.record.warnings.push_back({std::string(key), std::move(message)});
  }

 private:
  std::size_t index_of(std::string_view key) const { return running_.find(key) - running_.arguments.data(); }

  const Task& running_;
  std::span<const InputFile> files_;
  Locator& locator_;
  Product& product_;
  std::vector<std::span<const ValuePtr>> layers_;  // these two have an item for each argument
  std::vector<ValuePtr> joined_;
  std::vector<bool> given_;
};

}  // namespace

const Locator::Found& Locator::locate(const NodeType& type, const std::string& query) {
  if (!type.locate) throw std::logic_error(fmt::format("'{}' declares no locate function", type.op));
  const std::lock_guard lock(mutex_);
  if (const auto known = found_.find({&type, query}); known != found_.end()) return known->second;
  Found found{type.locate(query), {}};
  if (!found.path.empty()) {
    files_.note(found.path);
    if (hash_contents_) found.contents = hash_of(read_file(found.path));
  }
  return found_[{&type, query}] = std::move(found);
}

std::vector<InputFile> read_input_files(const Task& task, FileLog& log) {
  std::vector<InputFile> files;
  for (std::size_t i = 0; i < task.arguments.size(); ++i) {
    const Argument& argument = task.arguments[i];
    if (argument.key->kind != Key::Kind::file) continue;
    files.resize(task.arguments.size());
    try {
      files[i] = {argument.texts[0], log.read(argument.paths[0])};
    } catch (const std::runtime_error& error) {
      throw KeyError(argument.key->name,
                     fmt::format("{}; a relative path starts from the graph's own folder", error.what()));
    }
  }
  return files;
}

void call_node(const Task& task, std::span<const ValuePtr> inputs, std::span<const InputFile> files, Locator& locator,
               Product& product) {
  CallContext context(task, inputs, files, locator, product);
  product.value = task.type->run(context);
  if ((product.value ? &product.value->type() : nullptr) != task.result) {
    throw std::logic_error(fmt::format("'{}' did not return the type of value that it declares", task.type->op));
  }
  if (!context.gave_every_output())
    throw std::logic_error(fmt::format("'{}' did not make all its files", task.type->op));
}

std::shared_ptr<const Picture> call_for_picture(const Task& task, std::span<const ValuePtr> inputs,
                                                std::span<const InputFile> files, Locator& locator, Product& product) {
  CallContext context(task, inputs, files, locator, product);
  return task.type->picture(context);
}

}  // namespace planeflow::engine
