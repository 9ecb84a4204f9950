#include "edit/config_text.hpp"

#include <nlohmann/json.hpp>

#include "base/text.hpp"

namespace feltbake {
namespace {

constexpr std::size_t kNone = std::string::npos;
constexpr const char* kSpace = " \t\r\n";

/// A value, by its place in the text.
struct Node {
  std::string key;
  std::size_t start;  ///< of its name, if it has one
  std::size_t valueStart;
  std::size_t end = 0;
  std::size_t comma = kNone;  ///< after it
  std::size_t parent = kNone;
  std::vector<std::size_t> children = {};
};

struct Outline {
  explicit Outline(const std::string& source) : text(source) {
    skip();
    read("", at, kNone);
  }

  /// The last, as that is the one that counts; null for none.
  [[nodiscard]] const Node* find(const std::string& key) const {
    const auto found =
        std::find_if(nodes.rbegin(), nodes.rend(), [&](const Node& n) { return n.key == key; });
    return found == nodes.rend() ? nullptr : &*found;
  }

  void skip() {
    for (;;) {
      at = std::min(text.find_first_not_of(std::string(kSpace) + "\xef\xbb\xbf", at), text.size());
      if (text[at] != '/') return;
      const std::size_t start = at;
      at = text[at + 1] == '*' ? text.find("*/", at + 2) + 2
                               : std::min(text.find_first_of("\r\n", at), text.size());
      comments.emplace_back(start, at);
    }
  }

  void skipString() {
    for (++at; text.at(at) != '"'; ++at) at += text[at] == '\\' ? 1 : 0;
    ++at;
  }

  std::size_t read(const std::string& key, std::size_t start, std::size_t parent) {
    const std::size_t index = nodes.size();
    nodes.push_back({key, start, at, 0, kNone, parent});
    const char first = text.at(at);
    if (first == '"') {
      skipString();
    } else if (first == '{' || first == '[') {
      ++at;
      for (skip(); text.at(at) != '}' && text[at] != ']'; skip()) readChild(index, first == '{');
      ++at;
    } else {
      at = text.find_first_of(",}]/ \t\r\n", at);
    }
    nodes[index].end = at;
    return index;
  }

  void readChild(std::size_t parent, bool isNamed) {
    const std::size_t start = at;
    std::string name = std::to_string(nodes[parent].children.size());
    if (isNamed) {
      skipString();
      name = Json::parse(text.substr(start, at - start));
      skip();
      ++at;
      skip();
    }
    const std::size_t child =
        read(parent == 0 ? name : nodes[parent].key + '.' + name, start, parent);
    nodes[parent].children.push_back(child);
    skip();
    if (text.at(at) == ',') nodes[child].comma = at++;
  }

  const std::string& text;
  std::size_t at = 0;
  std::vector<Node> nodes;
  std::vector<std::pair<std::size_t, std::size_t>> comments;
};

std::string newlineOf(const std::string& text) {
  return text.find("\r\n") != kNone ? "\r\n" : "\n";
}

std::string indentAt(const std::string& text, std::size_t place) {
  const std::size_t line = text.rfind('\n', place) + 1;
  return text.substr(line, text.find_first_not_of(" \t", line) - line);
}

/// On one line, but for a list of objects. `lineStart` is a line break and the present indent.
std::string spell(const Json& value, const std::string& lineStart) {
  if (!value.is_structured() || value.empty())
    return value.dump(-1, ' ', false, Json::error_handler_t::replace);
  Names items;
  for (const auto& item : value.items()) {
    const std::string name = value.is_object() ? Json(item.key()).dump() + ": " : "";
    items.push_back(name + spell(item.value(), lineStart));
  }
  if (value.is_object()) return fmt::format("{{ {} }}", join(items));
  if (!value[0].is_object()) return fmt::format("[{}]", join(items));
  return fmt::format("[{0}  {1}{0}]", lineStart, join(items, fmt::format(",{}  ", lineStart)));
}

/// Those between `from` and `to`, each with what must follow it.
std::string commentsIn(const Outline& outline, std::size_t from, std::size_t to) {
  const std::string& text = outline.text;
  std::string kept;
  for (const auto& [start, end] : outline.comments) {
    if (start < from || end > to) continue;
    kept += text.substr(start, end - start);
    kept += text[start + 1] == '/' ? newlineOf(text) + indentAt(text, from) : " ";
  }
  return kept;
}

std::string withChild(const Outline& outline, const Node& parent, const std::string& name,
                      const Json& value) {
  std::string text = outline.text;
  const Node* last = parent.children.empty() ? nullptr : &outline.nodes[parent.children.back()];
  const bool isObject = text[parent.valueStart] == '{';
  const std::size_t close = parent.end - 1;
  const std::size_t place = text.find_last_not_of(kSpace, close - 1) + 1;
  const bool isOpen = text.find('\n', place) < close;
  const bool takesLine = isOpen || (last == nullptr && (!isObject || parent.parent == kNone));
  const std::string outer = newlineOf(text) + indentAt(text, parent.valueStart);
  const bool hasLinedChild = last != nullptr && text.find('\n', parent.valueStart) < last->start;
  const std::string inner =
      hasLinedChild ? newlineOf(text) + indentAt(text, last->start) : outer + "  ";
  std::string added = takesLine ? inner : " ";
  if (isObject) added += Json(name).dump() + ": ";
  added += spell(value, takesLine ? inner : outer);
  if (last != nullptr && last->comma != kNone) added += ',';
  if (last == nullptr && !isOpen) added += takesLine ? outer : place == close ? " " : "";
  text.insert(place, added);
  if (last != nullptr && last->comma == kNone) text.insert(last->end, 1, ',');
  return text;
}

}  // namespace

bool hasKey(const std::string& text, const std::string& key) {
  return Outline(text).find(key) != nullptr;
}

std::string withValue(std::string text, const std::string& key, const Json& value) {
  const Outline outline(text);
  if (const Node* node = outline.find(key)) {
    const std::string spelled = commentsIn(outline, node->valueStart, node->end) +
                                spell(value, newlineOf(text) + indentAt(text, node->start));
    return text.replace(node->valueStart, node->end - node->valueStart, spelled);
  }
  const std::size_t dot = key.rfind('.');
  const std::string section = key.substr(0, dot == kNone ? 0 : dot);
  const std::string name = key.substr(dot + 1);
  const Node* parent = outline.find(section);
  if (parent != nullptr && (text[parent->valueStart] == '{' || text[parent->valueStart] == '['))
    return withChild(outline, *parent, name, value);
  return withValue(text, section, Json::object({{name, value}}));
}

std::string withoutKey(std::string text, const std::string& key) {
  const Outline outline(text);
  const Node* node = outline.find(key);
  if (node == nullptr) return text;
  const Node& parent = outline.nodes[node->parent];
  if (parent.children.size() == 1 && node->parent > 0 && text[parent.start] == '"' &&
      text[parent.valueStart] == '{' && commentsIn(outline, parent.start, parent.end).empty()) {
    return withoutKey(text, parent.key);
  }
  const std::string comments = commentsIn(outline, node->start, node->end);
  // The space before it goes too, unless it ends a comment or starts one.
  std::size_t start = text.find_last_not_of(kSpace, node->start - 1) + 1;
  const std::size_t after = node->comma != kNone ? node->comma + 1 : node->end;
  const bool endsLine =
      std::string_view("\r\n").find(text[text.find_first_not_of(" \t", after)]) != kNone;
  if (!comments.empty() || (text.find('\n', start) < node->start && !endsLine)) start = node->start;
  if (node->comma != kNone) text.erase(node->comma, 1);
  text.replace(start, node->end - start, comments);
  if (node->comma == kNone && parent.children.size() > 1)
    text.erase(outline.nodes[parent.children[parent.children.size() - 2]].comma, 1);
  return text;
}

}  // namespace feltbake
