// Runs the command line on the toy nodes, with a fresh folder as the working folder.
#include "tests/engine/toys/sandbox.hpp"

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <fstream>

#include <nlohmann/json.hpp>

#include "engine/command_line.hpp"
#include "engine/support/files.hpp"

namespace planeflow::test {
namespace {

namespace fs = std::filesystem;

class Capture {
 public:
  Capture() : stream_(open_memstream(&data_, &size_)) {}
  Capture(const Capture&) = delete;
  Capture& operator=(const Capture&) = delete;
  ~Capture() {
    std::fclose(stream_);
    std::free(data_);
  }

  std::FILE* stream() const { return stream_; }
  std::string text() const {
    std::fflush(stream_);
    return {data_, size_};
  }

 private:
  char* data_ = nullptr;
  std::size_t size_ = 0;
  std::FILE* stream_;
};

Answer expecting(int status, Answer answer) {
  if (answer.status != status)
    throw std::runtime_error("exit status " + std::to_string(answer.status) + ": " + answer.err);
  return answer;
}

Words operator+(Words first, const Words& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

}  // namespace

void write(const std::string& path, std::string_view bytes) {
  fs::create_directories(fs::absolute(path).parent_path());
  std::ofstream(path, std::ios::binary) << bytes;
}

std::string read(const std::string& path) { return engine::read_file(path); }
bool exists(const std::string& path) { return fs::exists(path); }

Words files_in(const std::string& folder) {
  Words files;
  for (const auto& file : fs::recursive_directory_iterator(folder)) {
    if (file.is_regular_file()) files.push_back(file.path());
  }
  std::sort(files.begin(), files.end());
  return files;
}

std::uintmax_t bytes_in(const std::string& folder) {
  std::uintmax_t bytes = 0;
  for (const std::string& file : files_in(folder)) bytes += fs::file_size(file);
  return bytes;
}

Sandbox::Sandbox() : before_(fs::current_path()), folder_(fs::temp_directory_path() / "planeflow-engine-XXXXXX") {
  if (!mkdtemp(folder_.data())) throw std::runtime_error("cannot make " + folder_);
  fs::current_path(folder_);
  setenv("PLANEFLOW_CACHE", "cache", 1);
  unsetenv("PLANEFLOW_CACHE_SIZE");
}

Sandbox::~Sandbox() {
  std::error_code ignored;
  fs::current_path(before_, ignored);
  fs::remove_all(folder_, ignored);
}

Answer Sandbox::run(const Words& arguments) const {
  std::vector<const char*> argv{"planeflow"};
  for (const std::string& argument : arguments) argv.push_back(argument.c_str());
  const Capture out, err;
  const int status =
      engine::run_command_line(registry, static_cast<int>(argv.size()), argv.data(), out.stream(), err.stream());
  return {status, out.text(), err.text()};
}

std::map<std::string, std::string> Sandbox::report(const Words& options, int status, const std::string& field) const {
  expecting(status, run(Words{"render", "g.yaml", "--report", "report.json"} + options));
  const auto json = nlohmann::json::parse(read("report.json"));
  std::map<std::string, std::string> fields;
  for (const auto& [name, node] : json.at("nodes").items()) {
    const nlohmann::json value = node.value(field, nlohmann::json());
    fields[name] = value.is_string() ? value.get<std::string>() : value.dump();
  }
  return fields;
}

std::string Sandbox::computed(const Words& options) const {
  std::string names;
  for (const auto& [name, status] : report(options)) {
    if (status == "computed") names.append(names.empty() ? "" : " ").append(name);
  }
  return names;
}

std::vector<double> Sandbox::numbers(std::string_view graph, const Words& options) const {
  write("g.yaml", graph);
  const Answer answer = expecting(0, run(Words{"inspect", "g.yaml", "it", "--json", "--full"} + options));
  return nlohmann::json::parse(answer.out).at("items");
}

std::string Sandbox::mistake(std::string_view graph) const {
  write("g.yaml", graph);
  return expecting(2, run({"check", "g.yaml"})).err;
}

}  // namespace planeflow::test
