// Which declarations apply to an element, from its attributes, the style sheets and its `style`.
#pragma once

#include <deque>
#include <string>
#include <unordered_map>
#include <vector>

#include "nodes/import/svg/selector.hpp"

namespace planeflow::io::svg {

struct Declaration {
  Name name = Name::unknown;  ///< Unknown for a custom property.
  std::string_view value;
  std::string_view custom_name;  ///< Such as "--ink".
  bool important = false;
};

class Cascade {
 public:
  /// Reads the document's <style> elements.
  Cascade(const Document& document, TextFile& file);

  /// The weakest first, with shorthands expanded. The list lasts until the next call, its texts as long as the cascade.
  const std::vector<Declaration>& declarations(const Element& element);

 private:
  struct Rule {
    Selector selector;
    std::size_t block = 0;
  };

  void add_sheet(std::string_view css, std::size_t offset);
  void add_rule(std::string_view selectors, std::string_view block, std::size_t offset);
  void add_declarations(std::string_view block, std::size_t offset, std::vector<Declaration>& out);
  void add_matching_rules(const Element& element);
  void check_steps(const Element& element) const;
  std::string_view without_comments(std::string_view css);

  const Document& document_;
  TextFile& file_;
  std::deque<std::string> texts_;  // what declarations point into, besides the document
  std::unordered_map<const char*, std::string_view> stripped_;
  std::vector<std::vector<Declaration>> blocks_;
  std::vector<Rule> rules_;
  // Each rule is in one of these, so that an element is tried only against the rules that name its id or a class.
  std::unordered_map<std::string, std::vector<std::size_t>> by_id_, by_class_;
  std::vector<std::size_t> general_;

  std::size_t steps_ = 0;
  std::vector<std::size_t> matching_;
  std::vector<Declaration> result_;
};

}  // namespace planeflow::io::svg
