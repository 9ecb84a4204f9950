// Edits the JSON text of a config in place, so that its comments, key order and spacing survive.
// Keys are in dotted form, such as "felt.color".
#include "edit/config_text.hpp"

#include <nlohmann/json.hpp>

#include "base/text.hpp"

namespace feltbake {
namespace {

constexpr std::size_t kNone = std::string::npos;
constexpr const char* kWhitespace = " \t\r\n";

/// Locates one JSON value in the text. Offsets are in bytes.
struct Node {
  std::string key;    ///< The full dotted key, which is empty for the root.
  std::size_t start;  ///< The offset of the member's name, or of the value if it has no name.
  std::size_t valueStart;
  std::size_t end = 0;         ///< The offset just past the value.
  std::size_t comma = kNone;   ///< The offset of the comma after the value, if there is one.
  std::size_t parent = kNone;  ///< An index into SyntaxTree::nodes.
  std::vector<std::size_t> children = {};  ///< Indices into SyntaxTree::nodes.
};

/// Records where each value and comment is, by recursive descent. The text must be valid already.
struct SyntaxTree {
  explicit SyntaxTree(const std::string& source) : text(source) {
    skipSpaceAndComments();
    parseValue("", cursor, kNone);
  }

  /// Returns the node for `key`, or null. If a key is repeated, the last one takes effect and is
  /// returned.
  [[nodiscard]] const Node* find(const std::string& key) const {
    const auto found =
        std::find_if(nodes.rbegin(), nodes.rend(), [&](const Node& n) { return n.key == key; });
    return found == nodes.rend() ? nullptr : &*found;
  }

  /// Skips white space, comments and a UTF-8 byte order mark, and records the comments.
  void skipSpaceAndComments() {
    for (;;) {
      cursor = std::min(text.find_first_not_of(std::string(kWhitespace) + "\xef\xbb\xbf", cursor),
                        text.size());
      if (text[cursor] != '/') return;
      const std::size_t start = cursor;
      cursor = text[cursor + 1] == '*' ? text.find("*/", cursor + 2) + 2
                                       : std::min(text.find_first_of("\r\n", cursor), text.size());
      comments.emplace_back(start, cursor);
    }
  }

  void skipString() {
    for (++cursor; text.at(cursor) != '"'; ++cursor) cursor += text[cursor] == '\\' ? 1 : 0;
    ++cursor;
  }

  /// Parses the value at the cursor, and returns the index of its node.
  std::size_t parseValue(const std::string& key, std::size_t start, std::size_t parent) {
    const std::size_t index = nodes.size();
    nodes.push_back({key, start, cursor, 0, kNone, parent});
    const char first = text.at(cursor);
    if (first == '"') {
      skipString();
    } else if (first == '{' || first == '[') {
      ++cursor;
      skipSpaceAndComments();
      while (text.at(cursor) != '}' && text[cursor] != ']') {
        parseChild(index, first == '{');
        skipSpaceAndComments();
      }
      ++cursor;
    } else {
      cursor = text.find_first_of(",}]/ \t\r\n", cursor);
    }
    nodes[index].end = cursor;
    return index;
  }

  /// Parses one object member (if `isNamed`) or array element, and any comma after it.
  void parseChild(std::size_t parent, bool isNamed) {
    const std::size_t start = cursor;
    std::string name = std::to_string(nodes[parent].children.size());
    if (isNamed) {
      skipString();
      name = Json::parse(text.substr(start, cursor - start));
      skipSpaceAndComments();
      ++cursor;  // Skip the colon.
      skipSpaceAndComments();
    }
    const std::size_t child =
        parseValue(parent == 0 ? name : nodes[parent].key + '.' + name, start, parent);
    nodes[parent].children.push_back(child);
    skipSpaceAndComments();
    if (text.at(cursor) == ',') nodes[child].comma = cursor++;
  }

  const std::string& text;
  std::size_t cursor = 0;
  std::vector<Node> nodes;  ///< The values in text order, so the root is first.
  std::vector<std::pair<std::size_t, std::size_t>> comments;  ///< The start and end offsets.
};

std::string newlineOf(const std::string& text) {
  return text.find("\r\n") != kNone ? "\r\n" : "\n";
}

/// Returns the indentation of the line that contains `offset`.
std::string indentAt(const std::string& text, std::size_t offset) {
  const std::size_t line = text.rfind('\n', offset) + 1;
  return text.substr(line, text.find_first_not_of(" \t", line) - line);
}

/// Formats `value` on one line, except that an array of objects gets one line per element.
/// `lineStart` is a line break followed by the current indentation.
std::string formatValue(const Json& value, const std::string& lineStart) {
  if (!value.is_structured() || value.empty())
    return value.dump(/*indent=*/-1, /*indent_char=*/' ', /*ensure_ascii=*/false,
                      Json::error_handler_t::replace);
  // `Names` is a plain vector of strings, and join() separates them with commas.
  Names items;
  for (const auto& item : value.items()) {
    const std::string name = value.is_object() ? Json(item.key()).dump() + ": " : "";
    items.push_back(name + formatValue(item.value(), lineStart));
  }
  if (value.is_object()) return fmt::format("{{ {} }}", join(items));
  if (!value[0].is_object()) return fmt::format("[{}]", join(items));
  return fmt::format("[{0}  {1}{0}]", lineStart, join(items, fmt::format(",{}  ", lineStart)));
}

/// Returns the comments between offsets `from` and `to`. A line comment is followed by a line break
/// and indentation, and a block comment by a space.
std::string commentsIn(const SyntaxTree& tree, std::size_t from, std::size_t to) {
  const std::string& text = tree.text;
  std::string kept;
  for (const auto& [start, end] : tree.comments) {
    if (start < from || end > to) continue;
    kept += text.substr(start, end - start);
    kept += text[start + 1] == '/' ? newlineOf(text) + indentAt(text, from) : " ";
  }
  return kept;
}

/// Returns the text with `value` appended to the object or array `parent`, imitating the existing
/// line breaks, indentation and trailing commas. `name` is ignored for an array.
std::string withChild(const SyntaxTree& tree, const Node& parent, const std::string& name,
                      const Json& value) {
  std::string text = tree.text;
  const Node* last = parent.children.empty() ? nullptr : &tree.nodes[parent.children.back()];
  const bool isObject = text[parent.valueStart] == '{';
  const std::size_t closingBracket = parent.end - 1;
  const std::size_t offset = text.find_last_not_of(kWhitespace, closingBracket - 1) + 1;
  const bool closesOnNewLine = text.find('\n', offset) < closingBracket;
  // The new child gets its own line if the closing bracket has one, or if it is the first child of
  // an array or of the root.
  const bool startsNewLine =
      closesOnNewLine || (last == nullptr && (!isObject || parent.parent == kNone));
  const std::string outerLineStart = newlineOf(text) + indentAt(text, parent.valueStart);
  const bool hasChildOnOwnLine =
      last != nullptr && text.find('\n', parent.valueStart) < last->start;
  const std::string innerLineStart =
      hasChildOnOwnLine ? newlineOf(text) + indentAt(text, last->start) : outerLineStart + "  ";
  std::string added = startsNewLine ? innerLineStart : " ";
  if (isObject) added += Json(name).dump() + ": ";
  added += formatValue(value, startsNewLine ? innerLineStart : outerLineStart);
  if (last != nullptr && last->comma != kNone) added += ',';
  if (last == nullptr && !closesOnNewLine)
    added += startsNewLine ? outerLineStart : offset == closingBracket ? " " : "";
  text.insert(offset, added);
  if (last != nullptr && last->comma == kNone) text.insert(last->end, 1, ',');
  return text;
}

}  // namespace

bool hasKey(const std::string& text, const std::string& key) {
  return SyntaxTree(text).find(key) != nullptr;
}

std::string withValue(std::string text, const std::string& key, const Json& value) {
  const SyntaxTree tree(text);
  if (const Node* node = tree.find(key)) {
    const std::string formatted = commentsIn(tree, node->valueStart, node->end) +
                                  formatValue(value, newlineOf(text) + indentAt(text, node->start));
    return text.replace(node->valueStart, node->end - node->valueStart, formatted);
  }
  const std::size_t dot = key.rfind('.');
  const std::string section = key.substr(0, dot == kNone ? 0 : dot);
  const std::string name = key.substr(dot + 1);
  const Node* parent = tree.find(section);
  if (parent != nullptr && (text[parent->valueStart] == '{' || text[parent->valueStart] == '['))
    return withChild(tree, *parent, name, value);
  // The enclosing section does not exist, so add the section with the value inside.
  return withValue(text, section, Json::object({{name, value}}));
}

std::string withoutKey(std::string text, const std::string& key) {
  const SyntaxTree tree(text);
  const Node* node = tree.find(key);
  if (node == nullptr) return text;
  const Node& parent = tree.nodes[node->parent];
  // If this is the only member of a named object with no comments, remove that whole object.
  if (parent.children.size() == 1 && node->parent > 0 && text[parent.start] == '"' &&
      text[parent.valueStart] == '{' && commentsIn(tree, parent.start, parent.end).empty()) {
    return withoutKey(text, parent.key);
  }
  const std::string comments = commentsIn(tree, node->start, node->end);
  // Also remove the white space before the node, unless that would join two lines or the node's
  // comments need the space.
  std::size_t start = text.find_last_not_of(kWhitespace, node->start - 1) + 1;
  const std::size_t after = node->comma != kNone ? node->comma + 1 : node->end;
  const bool endsLine =
      std::string_view("\r\n").find(text[text.find_first_not_of(" \t", after)]) != kNone;
  if (!comments.empty() || (text.find('\n', start) < node->start && !endsLine)) start = node->start;
  if (node->comma != kNone) text.erase(node->comma, 1);
  text.replace(start, node->end - start, comments);
  // After the last child is removed, the comma before it must be removed too.
  if (node->comma == kNone && parent.children.size() > 1)
    text.erase(tree.nodes[parent.children[parent.children.size() - 2]].comma, 1);
  return text;
}

}  // namespace feltbake
