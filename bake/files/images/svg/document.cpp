#include "images/svg/document.hpp"

#include <libxml/SAX2.h>
#include <libxml/parser.h>

#include <charconv>
#include <utility>

#include "base/unicode.hpp"
#include "images/decoder.hpp"

namespace feltbake::svg {
namespace {

constexpr std::size_t kEntityBytes = std::size_t{8} << 20;
constexpr std::size_t kEntityOverhead = 32;  ///< so that empty ones count too

std::string_view view(const xmlChar* text) {
  return text != nullptr ? reinterpret_cast<const char*>(text) : "";
}

std::string_view view(const xmlChar* text, std::ptrdiff_t length) {
  return {reinterpret_cast<const char*>(text), static_cast<std::size_t>(length)};
}

/// Takes libxml2's events. With no `top` to build under, it only checks the file.
class Reader {
 public:
  explicit Reader(Element* top) : open_{top} {}

  void read(std::string_view xml, int options) {
    xmlSAXHandler events = handlers();
    const auto take = [](void* from, char* to, int most) {
      std::string_view& rest = *static_cast<std::string_view*>(from);
      const std::size_t count = rest.copy(to, most);
      rest.remove_prefix(count);
      return static_cast<int>(count);
    };
    const std::unique_ptr<xmlParserCtxt, decltype(&xmlFreeParserCtxt)> parser(
        xmlCreateIOParserCtxt(&events, nullptr, take, nullptr, &xml, XML_CHAR_ENCODING_NONE),
        xmlFreeParserCtxt);
    if (!parser) throw std::bad_alloc();
    parser->_private = this;
    // Embedded pictures are longer than libxml2's own limits allow; ours take their place.
    xmlCtxtUseOptions(parser.get(), options | XML_PARSE_NOENT | XML_PARSE_NONET | XML_PARSE_HUGE);
    const auto ignore = [](void*, auto*) {};
    xmlSetStructuredErrorFunc(nullptr, ignore);  // errors of encoding would be printed
    const bool isWhole = xmlParseDocument(parser.get()) == 0;
    xmlSetStructuredErrorFunc(nullptr, nullptr);
    xmlFreeDoc(parser->myDoc);
    if (failure_) std::rethrow_exception(failure_);
    if (!isWhole || elements_ == 0 || open_.size() != 1) throw damagedImage("");
  }

 private:
  /// An exception must not pass through libxml2.
  template <class Action>
  static void guarded(void* context, const Action& action) {
    auto* parser = static_cast<xmlParserCtxt*>(context);
    Reader& self = *static_cast<Reader*>(parser->_private);
    try {
      if (!self.failure_) action(self);
    } catch (...) {
      self.failure_ = std::current_exception();
    }
    if (self.failure_) xmlStopParser(parser);
  }

  static xmlEntity* counted(void* context, xmlEntity* entity) {
    xmlEntity* allowed = nullptr;
    guarded(context, [&](Reader& self) {
      self.entityBytes_ += kEntityOverhead + (entity != nullptr ? entity->length : 0);
      if (self.entityBytes_ > kEntityBytes) throw overLimit(kEntityBytes, "bytes of entities");
      allowed = entity;
    });
    return allowed;
  }

  static xmlSAXHandler handlers() {
    xmlSAXHandler on{};
    on.initialized = XML_SAX2_MAGIC;
    on.startDocument = xmlSAX2StartDocument;
    on.internalSubset = xmlSAX2InternalSubset;
    on.entityDecl = [](void* context, const xmlChar* name, int type, const xmlChar*,
                       const xmlChar* address, xmlChar* content) {
      // One in another file is left undeclared, so that using it is an error.
      if (address == nullptr) xmlSAX2EntityDecl(context, name, type, nullptr, nullptr, content);
    };
    on.getEntity = [](void* context, const xmlChar* name) {
      return counted(context, xmlSAX2GetEntity(context, name));
    };
    on.startElementNs = [](void* context, const xmlChar* name, const xmlChar*, const xmlChar* space,
                           int, const xmlChar**, int count, int, const xmlChar** attributes) {
      guarded(context,
              [&](Reader& self) { self.start(view(name), view(space), count, attributes); });
    };
    on.endElementNs = [](void* context, const xmlChar*, const xmlChar*, const xmlChar*) {
      guarded(context, [](Reader& self) { self.open_.pop_back(); });
    };
    on.characters = on.cdataBlock = [](void* context, const xmlChar* text, int length) {
      guarded(context, [&](Reader& self) {
        Element* element = self.open_.back();
        if (element != nullptr &&
            !(element->text.empty() && trimSpaces(view(text, length)).empty()))
          element->text += view(text, length);
      });
    };
    on.ignorableWhitespace = on.characters;
    on.processingInstruction = [](void* context, const xmlChar* target, const xmlChar*) {
      guarded(context, [&](Reader&) {
        if (view(target) == "xml-stylesheet") throw linkError("xml-stylesheet");
      });
    };
    on.serror = [](void* context, auto* error) {
      Reader& self = *static_cast<Reader*>(static_cast<xmlParserCtxt*>(context)->_private);
      if (error->level != XML_ERR_FATAL || self.failure_) return;
      const char* reason = error->message != nullptr ? error->message : "";
      self.failure_ =
          std::make_exception_ptr(damagedImage(fmt::format("line {}: {}", error->line, reason)));
    };
    return on;
  }

  void start(std::string_view name, std::string_view space, int count, const xmlChar** attributes) {
    if (++elements_ > limits::kSvgElements) throw overLimit(limits::kSvgElements, "elements");
    if (open_.size() > limits::kSvgDepth) throw overLimit(limits::kSvgDepth, "levels of nesting");
    if (open_.back() == nullptr) return open_.push_back(nullptr);
    const bool isSvg = space.empty() || space == "http://www.w3.org/2000/svg";
    Element& element = open_.back()->add({std::string(isSvg ? "" : ":").append(name)});
    open_.push_back(&element);
    // Each has a name, a prefix, a namespace, and the two ends of its value.
    for (const xmlChar** a = attributes; a < attributes + 5 * count; a += 5) {
      const std::string key(view(a[0]));
      const std::string_view value = view(a[3], a[4] - a[3]);
      if (a[1] == nullptr) element.attributes[key] = value;
      if (key == "href" && (view(a[1]) == "xlink" || view(a[2]).ends_with("/xlink")))
        element.attributes.emplace(key, value);
    }
  }

  std::vector<Element*> open_;
  int elements_ = 0;
  std::size_t entityBytes_ = 0;
  std::exception_ptr failure_;
};

void appendXml(const Element& element, std::string& xml) {
  xml += '<' + element.name;
  for (const auto& [name, value] : element.attributes) {
    xml += ' ' + name + "=\"";
    for (const char letter : value) {
      if (letter == '"' || letter == '<' || letter == '&') {
        xml += fmt::format("&#{};", static_cast<int>(letter));
      } else {
        xml += letter;
      }
    }
    xml += '"';
  }
  xml += '>';
  for (const Element& child : element.children) appendXml(child, xml);
  xml += "</" + element.name + '>';
}

}  // namespace

Document::Document(ByteView file) {
  if (file.size() > limits::kSvgBytes) throw overLimit(limits::kSvgBytes, "bytes");
  // Editors save UTF-16 and leave UTF-8 in the declaration, and the other way about.
  const bool isWide = asText(file).substr(0, 4).find('\0') != std::string_view::npos;
  const std::string narrowed = isWide ? decodeText(file) : "";
  const std::string_view xml = isWide ? narrowed : asText(file);
  const bool saysWide = lowerCase(xml.substr(0, 60)).find("utf-16") != std::string::npos;
  xmlInitParser();
  for (Element* top : {static_cast<Element*>(nullptr), &top_})
    Reader(top).read(xml, isWide || saysWide ? XML_PARSE_IGNORE_ENC : 0);
  if (root().name != "svg") throw inputError("this XML file is not an SVG");
  index(top_.children.front());
}

void Document::index(Element& element) {
  elements_.push_back(&element);
  if (element.has("id")) ids_.emplace(element.get("id"), &element);
  const Element* previous = nullptr;
  for (Element& child : element.children) {
    child.parent = &element;
    child.previous = std::exchange(previous, &child);
    index(child);
  }
}

const Element* Document::find(std::string_view address) const {
  address = trimSpaces(address);
  if (address.empty()) return nullptr;
  if (!address.starts_with('#')) throw linkError(address);
  const auto found = ids_.find(percentDecoded(address.substr(1)));
  return found == ids_.end() ? nullptr : found->second;
}

std::string toXml(const Element& element) {
  std::string xml;
  appendXml(element, xml);
  return xml;
}

std::string percentDecoded(std::string_view text) {
  std::string plain;
  for (std::size_t i = 0; i < text.size(); ++i) {
    std::uint8_t code = 0;
    const char* digits = &text[i] + 1;
    const bool isEscape = text[i] == '%' && i + 2 < text.size() &&
                          std::from_chars(digits, digits + 2, code, 16).ptr == digits + 2;
    plain += isEscape ? static_cast<char>(code) : text[i];
    i += isEscape ? 2 : 0;
  }
  return plain;
}

bool isOneOf(std::string_view word, std::string_view words) {
  for (std::size_t start = 0; start < words.size();) {
    const std::size_t end = std::min(words.find_first_of(" \t\r\n", start), words.size());
    if (!word.empty() && words.substr(start, end - start) == word) return true;
    start = end + 1;
  }
  return false;
}

Error unsupported(std::string_view feature) {
  std::string line(feature.substr(0, 200));
  std::replace(line.begin(), line.end(), '\n', ' ');
  return inputError("the SVG uses {}, which is not drawn here; export a PNG of it instead", line);
}

Error linkError(std::string_view address) {
  return inputError("the SVG links to \"{}\", and no other file is read; embed it, or export a PNG",
                    address.substr(0, std::min<std::size_t>(address.find('\n'), 200)));
}

Error overLimit(std::uint64_t limit, std::string_view what) {
  return inputError("the SVG is over the limit of {} {}; export a PNG of it instead", limit, what);
}

}  // namespace feltbake::svg
