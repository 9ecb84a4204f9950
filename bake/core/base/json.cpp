#include "base/json.hpp"

#include <algorithm>
#include <charconv>
#include <nlohmann/json.hpp>
#include <set>

#include "base/limits.hpp"
#include "base/text.hpp"
#include "base/unicode.hpp"

namespace feltbake {
namespace {

/// Inserting into an ordered object takes linear time, so the key count must be bounded. No config
/// or manifest comes near this limit.
constexpr std::size_t kMaxKeysInObject = 1000;

Error syntaxError(std::string_view text, std::size_t offset, std::string_view reason) {
  int line = 1;
  int column = 1;
  for (std::size_t i = 0; i < std::min(offset, text.size()); ++i) {
    if (text[i] == '\n' || (text[i] == '\r' && text.substr(i + 1, 1) != "\n")) {
      ++line;
      column = 1;
    } else if ((text[i] & 0xc0) != 0x80) {  // Skip UTF-8 continuation bytes.
      ++column;
    }
  }
  return inputError("line {}, column {}: {}", line, column, reason);
}

/// Overwrites comments and trailing commas with spaces, so that error positions stay correct.
std::string strictJson(const std::string& source) {
  std::string text = source;
  constexpr std::size_t kNone = std::string::npos;
  // `comma` is the position of a comma that would be trailing if a bracket closed next, and
  // `previous` is the last character that was neither space nor comment.
  std::size_t comma = kNone;
  char previous = '[';
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char character = text[i];
    if (character == ' ' || character == '\t' || character == '\r' || character == '\n') continue;
    if (character == '\0') throw syntaxError(source, i, "a NUL byte; is this a text file?");
    const bool isBlock = text.compare(i, 2, "/*") == 0;
    if (isBlock || text.compare(i, 2, "//") == 0) {
      std::size_t end = isBlock ? text.find("*/", i + 2) : text.find_first_of("\r\n", i);
      if (isBlock && end == kNone) throw syntaxError(source, i, "this comment never ends");
      end = isBlock ? end + 2 : std::min(end, text.size());
      std::fill_n(&text[i], end - i, ' ');
      i = end - 1;
      continue;
    }
    if ((character == '}' || character == ']') && comma != kNone) text[comma] = ' ';
    comma = character == ',' && previous != '[' && previous != '{' ? i : kNone;
    previous = character;
    if (character == '"') {
      for (++i; i < text.size() && text[i] != '"'; ++i) i += text[i] == '\\' ? 1 : 0;
    }
  }
  return text;
}

/// A parser callback that refuses duplicate keys and excessive nesting.
class StructureCheck {
 public:
  bool operator()(int depth, Json::parse_event_t event, const Json& parsed) {
    if (depth > limits::kJsonDepth) {
      throw inputError("nested deeper than the limit of {} levels", limits::kJsonDepth);
    }
    if (event == Json::parse_event_t::object_start) {
      seen_.emplace_back();
      path_.emplace_back();
    } else if (event == Json::parse_event_t::object_end) {
      seen_.pop_back();
      path_.pop_back();
    } else if (event == Json::parse_event_t::key) {
      path_.back() = parsed.get<std::string>();
      if (!seen_.back().insert(path_.back()).second) {
        throw inputError("duplicate key \"{}\"; a key may appear once", join(path_, "."));
      }
      if (seen_.back().size() > kMaxKeysInObject) {
        throw inputError("an object has more than the limit of {} keys", kMaxKeysInObject);
      }
    }
    return true;
  }

 private:
  std::vector<std::set<std::string>> seen_;  ///< The keys read so far in each open object.
  Names path_;  ///< The current key of each open object, outermost first.
};

/// Returns nlohmann's error message without its prefix and position, or a clearer replacement.
std::string_view reasonOf(const Json::exception& error) {
  const std::string_view text = error.what();
  if (text.find("ill-formed UTF-8") != std::string_view::npos) {
    return "this is not UTF-8; save the file as UTF-8";
  }
  if (text.find("after backslash") != std::string_view::npos ||
      text.find("must be followed by 4 hex") != std::string_view::npos) {
    return R"(a backslash starts an escape in JSON; in a path, write / or \\ instead)";
  }
  // nlohmann writes "[id] position - reason" or "[id] reason". At most 200 bytes are kept.
  const std::size_t dash = text.find(" - ");
  return text.substr(dash != std::string_view::npos ? dash + 3 : text.find("] ") + 2, 200);
}

std::string oneLine(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

void appendJson(const Json& json, const std::string& indent, std::string& out) {
  if (!json.is_structured() || json.empty()) {
    out += oneLine(json);
    return;
  }
  const bool isFlat = json.is_array() && std::none_of(json.begin(), json.end(), [](const Json& v) {
                        return v.is_structured();
                      });
  const std::string inner = indent + "  ";
  out += json.is_array() ? '[' : '{';
  for (auto item = json.begin(); item != json.end(); ++item) {
    if (item != json.begin()) out += isFlat ? ", " : ",";
    if (!isFlat) out += '\n' + inner;
    if (json.is_object()) out += oneLine(item.key()) + ": ";
    appendJson(*item, inner, out);
  }
  if (!isFlat) out += '\n' + indent;
  out += json.is_array() ? ']' : '}';
}

}  // namespace

Json parseJson(ByteView bytes) {
  const std::string text = decodeText(bytes);
  try {
    return Json::parse(strictJson(text), StructureCheck());
  } catch (const Json::parse_error& error) {
    throw syntaxError(text, error.byte > 0 ? error.byte - 1 : 0, reasonOf(error));
  } catch (const Json::exception& error) {
    throw inputError("{}", reasonOf(error));
  }
}

std::string formatJson(const Json& json) {
  std::string text;
  appendJson(json, "", text);
  return text + '\n';
}

std::string quoteJson(const Json& json) {
  constexpr std::size_t kMaxLength = 60;
  const std::string text = oneLine(json);
  return text.size() > kMaxLength ? text.substr(0, kMaxLength) + "..." : text;
}

double shortestDouble(float value) {
  const std::string digits = fmt::format("{}", value);
  double result = 0;
  std::from_chars(digits.data(), digits.data() + digits.size(), result);
  return result;
}

}  // namespace feltbake
