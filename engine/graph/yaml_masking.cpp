// Walks the tokens of YAML only as far as it takes to tell plain scalars from quoted ones, comments and block scalars.
#include "engine/graph/yaml_masking.hpp"

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <utility>

#include <fmt/core.h>

#include "engine/support/invisible.hpp"
#include "engine/support/limits.hpp"
#include "engine/support/words.hpp"

namespace planeflow::engine {
namespace {

using FaultKind = MaskedYaml::Fault::Kind;

// Masks are the bytes that UTF-8 never uses: one for each of these signs, and the last to fill room.
constexpr std::string_view signs = ",[]{}:#?";
constexpr unsigned char first_mask = 0xf7, filler = 0xff;
static_assert(first_mask + signs.size() == filler);

bool is_quote(char c) { return c == '"' || c == '\''; }
bool is_in_word(char c) {
  return is_digit(c) || c == '_' || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c & 0x80) != 0;
}

/// The UTF-16 unit of the escape `\uXXXX` that `text` starts with; 0 if it starts otherwise.
std::uint32_t escaped_unit(std::string_view text) {
  std::uint32_t unit = 0;
  if (text.size() < 6 || !text.starts_with("\\u")) return 0;
  return std::from_chars(text.data() + 2, text.data() + 6, unit, 16).ptr == text.data() + 6 ? unit : 0;
}

class Masker {
 public:
  explicit Masker(const SourceText& source)
      : source_(source), text_(source.text), result_{.text = source.text}, unclosed_(text_.size()) {}

  MaskedYaml run() && {
    while (skip_to_token()) token();
    return std::move(result_);
  }

 private:
  using Column = std::ptrdiff_t;

  /// Outside the text, every line has ended.
  char peek(std::size_t at) const { return at < text_.size() ? text_[at] : '\n'; }
  std::size_t line_end(std::size_t at) const { return std::min(text_.find('\n', at), text_.size()); }
  std::size_t skip(std::string_view set, std::size_t at) const {
    return std::min(text_.find_first_not_of(set, at), text_.size());
  }
  bool in_brackets() const { return depth_ > 0; }
  /// Whether the line after this line end is empty, or indented enough to go on with the current value.
  bool goes_on_after(std::size_t end) const {
    const std::size_t first = skip(" ", std::min(end + 1, text_.size()));
    return end < text_.size() && (peek(first) == '\n' || static_cast<Column>(first - end - 1) > owner_);
  }

  void fault(FaultKind kind, std::size_t at, const std::string& message) {
    if (!result_.fault) result_.fault = MaskedYaml::Fault{kind, Mistake({&source_, at}, message)};
    if (kind == FaultKind::unnoticed) result_.fault->kind = kind;
  }
  void warn(std::size_t at, std::string message) {
    result_.warnings.push_back({Diagnostic::Severity::warning, {{&source_, at}, std::move(message)}, {}});
  }

  /// False at the end of the text.
  bool skip_to_token() {
    while (at_ < text_.size() && (is_blank(text_[at_]) || text_[at_] == '#')) {
      if (text_[at_] == '\n') {
        line_start_ = at_ + 1;
        entry_.reset();
      }
      at_ = text_[at_] == '#' ? line_end(at_) : at_ + 1;
    }
    return at_ < text_.size();
  }

  void token() {
    const char c = text_[at_];
    const std::string_view rest = text_.substr(at_);
    const bool after_quote = std::exchange(after_quote_, false);
    if (!entry_) entry_ = static_cast<Column>(at_ - line_start_);
    if (at_ == line_start_ && (rest.starts_with("---") || rest.starts_with("...")) && is_blank(peek(at_ + 3))) {
      at_ += 3;
    } else if (at_ == line_start_ && c == '%') {
      at_ = line_end(at_);
    } else if (is_one_of(c, "[]{},")) {
      bracket_or_comma(c);
    } else if (is_colon(at_) || (c == ':' && after_quote) || (is_one_of(c, "-?") && is_blank(peek(at_ + 1)))) {
      indicator(c);
    } else if (is_one_of(c, "&*!")) {
      at_ = std::min(text_.find_first_of(" \t\n,[]{}", at_), text_.size());
    } else if (is_one_of(c, "|>") && !in_brackets()) {
      block_scalar();
    } else if (is_quote(c)) {
      quoted_scalar();
    } else {
      plain_scalar();
    }
  }

  bool is_colon(std::size_t at) const {
    return text_[at] == ':' && (is_blank(peek(at + 1)) || (in_brackets() && is_one_of(peek(at + 1), ",]}")));
  }

  void bracket_or_comma(char c) {
    if (c == '[' || c == '{') ++depth_;
    if (c == ']' || c == '}') depth_ = std::max(depth_ - 1, 0);
    // The parser reads a whole bracket ahead before it reports anything.
    if (depth_ > 10 * limits::nesting) throw Mistake({&source_, at_}, Nesting::refusal("lists and mappings"));
    ++at_;
  }

  /// The colon after a key, or the sign before an item.
  void indicator(char c) {
    key_ = c == ':' ? scalar_ : std::string_view();
    if (!in_brackets()) {
      owner_ = *entry_;
      if (owner_ == 0 && c == ':') section_ = key_;
      if (c != ':') entry_.reset();
    }
    ++at_;
  }

  void block_scalar() {
    at_ = line_end(at_);
    while (goes_on_after(at_)) at_ = line_end(at_ + 1);
  }

  void quoted_scalar() {
    const std::size_t start = at_;
    const char quote = text_[at_];
    bool swallowed = false;  // a line that reads as an entry of its own
    for (++at_; at_ < text_.size(); ++at_) {
      if (text_[at_] == '\\' && quote == '"') {
        escape();
      } else if (text_[at_] == quote) {
        if (quote == '"' || peek(at_ + 1) != quote) break;
        ++at_;
      } else if (text_[at_] == '\n' && !swallowed && !goes_on_after(at_) && starts_with_key(at_ + 1)) {
        swallowed = true;
      }
    }
    if (at_ >= text_.size()) return fault(FaultKind::unnoticed, start, "this quotation mark is never closed");
    scalar_ = text_.substr(start + 1, at_ - start - 1);
    after_quote_ = true;
    const char next = peek(skip(" \t", ++at_));
    const bool goes_on = !is_one_of(next, ":,]}#\n");
    if (swallowed || (goes_on && scalar_.find('\n') != scalar_.npos)) {
      const std::string message = "this quotation mark is not closed on its line, and takes in the lines that follow";
      fault(FaultKind::local, start, message + "; close it");
      warn(start, message + "; close it, or indent them if they belong to the text");
    } else if (goes_on) {
      check_invisible_at(skip(" \t", at_));
      fault(FaultKind::local, start, after_quote_advice(quote));
    }
  }

  bool starts_with_key(std::size_t line) const {
    const std::size_t first = skip(" -", line), end = first + identifier_length(text_.substr(first));
    return end > first && peek(end) == ':' && is_blank(peek(end + 1));
  }

  /// For a quoted scalar that has just ended, in the middle of its value.
  std::string after_quote_advice(char quote) const {
    if (is_in_word(peek(at_))) {
      return fmt::format("a quotation mark inside this text ends it early; write that one as {}",
                         quote == '"' ? "\\\"" : "''");
    }
    return fmt::format(
        "YAML ends a value that starts with a quotation mark at the closing one; wrap an expression in parentheses, as "
        "in ('a' == b), and quote the whole of a text{}",
        in_brackets() ? "; or is a comma missing?" : "");
  }

  /// Moves to the sign after the backslash. Rewrites the escapes that yaml-cpp misreads or refuses.
  void escape() {
    const std::size_t start = at_++;
    const auto rewrite = [&](std::size_t length, std::string with) {
      with.resize(length, static_cast<char>(filler));
      std::copy(with.begin(), with.end(), &result_.text[start]);
      at_ = start + length - 1;
    };
    const char sign = peek(at_);
    if (sign == '_') return rewrite(2, "\u00a0");
    if (sign == 'N') return rewrite(2, "\xc2\x85");
    const std::uint32_t unit = escaped_unit(text_.substr(start));
    if ((unit & 0xf800) == 0xd800) {
      const std::uint32_t low = escaped_unit(text_.substr(start + 6));
      if (unit >= 0xdc00 || (low & 0xfc00) != 0xdc00) {
        return fault(FaultKind::local, start, "this escape is half of a surrogate pair; write the character itself");
      }
      return rewrite(12, fmt::format("\\U{:08X}", 0x10000 + ((unit & 0x3ff) << 10 | (low & 0x3ff))));
    }
    const std::size_t digits = sign == 'x' ? 2 : sign == 'u' ? 4 : sign == 'U' ? 8 : 0;
    const bool is_known =
        digits > 0 ? text_.size() - at_ > digits &&
                         text_.substr(at_ + 1, digits).find_first_not_of("0123456789abcdefABCDEF") == text_.npos
                   : is_one_of(sign, "0abtnvfreLP \t\n\"'/\\");
    if (!is_known) {
      fault(FaultKind::local, start,
            "between double quotation marks a backslash starts an escape, and this is none; write '\\\\', or use "
            "single quotation marks");
    }
  }

  void plain_scalar() {
    const std::size_t start = at_;
    std::size_t end = ++at_;  // after the last byte that is not blank
    if (text_[start] == '(') end = at_ = after_parentheses(start);
    while (at_ < text_.size() && !ends_plain_scalar(at_)) {
      const char c = text_[at_];
      at_ = c == '(' ? after_parentheses(at_) : at_ + 1;
      if (c == '\n') line_start_ = at_;
      if (!is_blank(c)) end = at_;
    }
    scalar_ = text_.substr(start, end - start);
    check_invisible_in_layout(start);
    if (peek(at_) == '#' && at_ == end + 1 && text_[end] == ' ') check_comment();
    if (peek(at_) == '[' && at_ == end) {
      fault(FaultKind::local, at_,
            "inside braces or brackets YAML takes this '[' for the start of a list; for X[k] write item(X, k), and "
            "quote a text");
    }
    if (peek(at_) == ',' && has_open_quote(scalar_)) {
      fault(FaultKind::local, start,
            "inside braces or brackets a comma ends this value; wrap an expression in parentheses, and quote the whole "
            "of a text");
    }
  }

  /// As in the first half of `name == 'a, b'`.
  static bool has_open_quote(std::string_view scalar) {
    const std::size_t last = scalar.find_last_of("'\"");
    return last != scalar.npos && last > 0 && trim(scalar.substr(0, last)).ends_with('=');
  }

  bool ends_plain_scalar(std::size_t at) const {
    const char c = text_[at];
    if (is_colon(at) || (c == '#' && is_blank(text_[at - 1]))) return true;
    return in_brackets() ? is_one_of(c, ",[]{}") : c == '\n' && !goes_on_after(at);
  }

  /// Masks up to the parenthesis that closes the one at `start`, and returns where the scalar goes on. A parenthesis
  /// counts as a mere letter if it is not closed before something that no expression has.
  std::size_t after_parentheses(std::size_t start) {
    if (unclosed_[start]) return start + 1;
    open_.clear();
    for (std::size_t at = start; at < text_.size(); ++at) {
      const char c = text_[at];
      if (c == '(') {
        open_.push_back(at);
      } else if (c == ')') {
        open_.pop_back();
        if (open_.empty()) return mask(start, at + 1);
      } else if (is_quote(c)) {
        const std::size_t close = text_.find_first_of(c == '"' ? "\"\n" : "'\n", at + 1);
        if (is_in_word(text_[at - 1]) || peek(close) != c || is_in_word(peek(close + 1))) break;  // an apostrophe
        at = close;
      } else if (c != ',' && (ends_plain_scalar(at) || (in_brackets() && is_one_of(c, ":#")))) {
        break;
      }
    }
    for (const std::size_t at : open_) unclosed_[at] = true;  // each would fail alike, in quadratic time
    return start + 1;
  }

  std::size_t mask(std::size_t start, std::size_t end) {
    for (std::size_t at = start; at < end; ++at) {
      if (const std::size_t sign = signs.find(text_[at]); sign != signs.npos) {
        result_.text[at] = static_cast<char>(first_mask + sign);
      }
    }
    return end;
  }

  void check_invisible_at(std::size_t at) {
    constexpr std::size_t longest_character = 4;
    const std::optional<Invisible> found = find_invisible(text_.substr(at, longest_character));
    if (found && found->offset == 0) fault(FaultKind::layout, at, found->advice);
  }

  /// Where YAML needs a plain space: in the indentation, and after a colon or a dash.
  void check_invisible_in_layout(std::size_t start) {
    for (std::size_t at = start; at < start + scalar_.size(); ++at) {
      if ((text_[at] & 0x80) == 0) continue;
      if (at == start || is_one_of(text_[at - 1], ":-")) check_invisible_at(at);
    }
  }

  /// `text: Order #12` was hardly meant as a comment, whereas `radius: 5 #12` was.
  void check_comment() {
    const char next = peek(at_ + 1);
    const bool is_text = key_ == "text" || key_ == "file";
    const bool may_be_text = (section_ == "params" || key_.empty()) && !parse_number(scalar_);
    if (is_blank(next) || !(is_text || (may_be_text && is_digit(next)))) return;
    warn(at_, fmt::format("YAML takes this '#' for the start of a comment, so the value is only {}; quote the whole "
                          "value, or put a space after the '#'",
                          quote(scalar_)));
  }

  const SourceText& source_;
  std::string_view text_;
  MaskedYaml result_;
  std::size_t at_ = 0, line_start_ = 0;
  int depth_ = 0;                // of brackets and braces
  std::optional<Column> entry_;  // where the key or item began that this line is in
  Column owner_ = -1;            // of the last key or item outside brackets; its value's lines are indented further
  std::string_view scalar_, key_, section_;  // the last of each; a section is a key at the top level
  bool after_quote_ = false;
  std::vector<std::size_t> open_;  // parentheses
  std::vector<bool> unclosed_;     // by offset
};

}  // namespace

MaskedYaml mask_yaml(const SourceText& source) {
  const std::string& text = source.text;
  const auto control =
      std::find_if(text.begin(), text.end(), [](unsigned char c) { return c < 0x20 && c != '\n' && c != '\t'; });
  if (control != text.end()) {
    throw Mistake(
        {&source, static_cast<std::size_t>(control - text.begin())},
        fmt::format("the control character U+{:04X} may not stand in a graph; remove it", static_cast<int>(*control)));
  }
  return Masker(source).run();
}

void append_unmasked(std::string& out, std::string_view scalar) {
  for (const char c : scalar) {
    const auto byte = static_cast<unsigned char>(c);
    if (byte != filler) out += byte < first_mask ? c : signs[byte - first_mask];
  }
}

}  // namespace planeflow::engine
