// Parses an SVG file into a tree of elements with libxml2, and writes such a tree back as XML.
#include "images/svg/document.hpp"

#include <libxml/SAX2.h>
#include <libxml/parser.h>

#include <charconv>
#include <utility>

#include "base/unicode.hpp"
#include "images/decoder.hpp"

namespace feltbake::svg {
namespace {

/// The limit on the total size of expanded XML entities, which stops the "billion laughs" attack.
constexpr std::size_t kMaxEntityBytes = std::size_t{8} << 20;
constexpr std::size_t kEntityOverhead = 32;  ///< Added for each entity, so that empty ones count.

std::string_view toStringView(const xmlChar* text) {
  return text != nullptr ? reinterpret_cast<const char*>(text) : "";
}

std::string_view toStringView(const xmlChar* text, std::ptrdiff_t length) {
  return {reinterpret_cast<const char*>(text), static_cast<std::size_t>(length)};
}

/// Builds the tree from libxml2's SAX events. If `container` is null, the reader builds nothing,
/// and only checks the file against the limits.
class Reader {
 public:
  explicit Reader(Element* container) : openElements_{container} {}

  void read(std::string_view xml, int options) {
    xmlSAXHandler events = handlers();
    const auto readBytes = [](void* from, char* to, int maxBytes) {
      std::string_view& rest = *static_cast<std::string_view*>(from);
      const std::size_t count = rest.copy(to, maxBytes);
      rest.remove_prefix(count);
      return static_cast<int>(count);
    };
    const std::unique_ptr<xmlParserCtxt, decltype(&xmlFreeParserCtxt)> parser(
        xmlCreateIOParserCtxt(&events, nullptr, readBytes, nullptr, &xml, XML_CHAR_ENCODING_NONE),
        xmlFreeParserCtxt);
    if (!parser) throw std::bad_alloc();
    parser->_private = this;
    // Embedded images exceed libxml2's size limits, so those are lifted and this reader applies its
    // own.
    xmlCtxtUseOptions(parser.get(), options | XML_PARSE_NOENT | XML_PARSE_NONET | XML_PARSE_HUGE);
    const auto ignore = [](void*, auto*) {};
    xmlSetStructuredErrorFunc(nullptr, ignore);  // Otherwise encoding errors are printed.
    const bool isWellFormed = xmlParseDocument(parser.get()) == 0;
    xmlSetStructuredErrorFunc(nullptr, nullptr);
    xmlFreeDoc(parser->myDoc);
    if (failure_) std::rethrow_exception(failure_);
    if (!isWellFormed || elements_ == 0 || openElements_.size() != 1) throw damagedImage("");
  }

 private:
  /// Runs `action`, and stores any exception for read() to rethrow, because an exception must not
  /// unwind through libxml2's C code.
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

  /// Counts `entity` towards the limit. Returns it, or null if the limit is exceeded.
  static xmlEntity* countEntity(void* context, xmlEntity* entity) {
    xmlEntity* allowed = nullptr;
    guarded(context, [&](Reader& self) {
      self.entityBytes_ += kEntityOverhead + (entity != nullptr ? entity->length : 0);
      if (self.entityBytes_ > kMaxEntityBytes)
        throw overLimit(kMaxEntityBytes, "bytes of entities");
      allowed = entity;
    });
    return allowed;
  }

  static xmlSAXHandler handlers() {
    xmlSAXHandler handler{};
    handler.initialized = XML_SAX2_MAGIC;
    handler.startDocument = xmlSAX2StartDocument;
    handler.internalSubset = xmlSAX2InternalSubset;
    handler.entityDecl = [](void* context, const xmlChar* name, int type, const xmlChar*,
                            const xmlChar* systemId, xmlChar* content) {
      // An external entity is left undeclared, so that using it is an error.
      if (systemId == nullptr) xmlSAX2EntityDecl(context, name, type, nullptr, nullptr, content);
    };
    handler.getEntity = [](void* context, const xmlChar* name) {
      return countEntity(context, xmlSAX2GetEntity(context, name));
    };
    handler.startElementNs = [](void* context, const xmlChar* name, const xmlChar*,
                                const xmlChar* namespaceUri, int, const xmlChar**, int count, int,
                                const xmlChar** attributes) {
      guarded(context, [&](Reader& self) {
        self.startElement(toStringView(name), toStringView(namespaceUri), count, attributes);
      });
    };
    handler.endElementNs = [](void* context, const xmlChar*, const xmlChar*, const xmlChar*) {
      guarded(context, [](Reader& self) { self.openElements_.pop_back(); });
    };
    handler.characters = handler.cdataBlock = [](void* context, const xmlChar* text, int length) {
      guarded(context, [&](Reader& self) {
        Element* element = self.openElements_.back();
        if (element != nullptr &&
            !(element->text.empty() && trimSpaces(toStringView(text, length)).empty()))
          element->text += toStringView(text, length);
      });
    };
    handler.ignorableWhitespace = handler.characters;
    handler.processingInstruction = [](void* context, const xmlChar* target, const xmlChar*) {
      guarded(context, [&](Reader&) {
        if (toStringView(target) == "xml-stylesheet") throw linkError("xml-stylesheet");
      });
    };
    handler.serror = [](void* context, auto* error) {
      Reader& self = *static_cast<Reader*>(static_cast<xmlParserCtxt*>(context)->_private);
      if (error->level != XML_ERR_FATAL || self.failure_) return;
      const char* reason = error->message != nullptr ? error->message : "";
      self.failure_ =
          std::make_exception_ptr(damagedImage(fmt::format("line {}: {}", error->line, reason)));
    };
    return handler;
  }

  void startElement(std::string_view name, std::string_view namespaceUri, int count,
                    const xmlChar** attributes) {
    if (++elements_ > limits::kSvgElements) throw overLimit(limits::kSvgElements, "elements");
    if (openElements_.size() > limits::kSvgDepth)
      throw overLimit(limits::kSvgDepth, "levels of nesting");
    if (openElements_.back() == nullptr) return openElements_.push_back(nullptr);
    const bool isSvg = namespaceUri.empty() || namespaceUri == "http://www.w3.org/2000/svg";
    // An element of another namespace gets a leading colon, so that it matches no SVG name.
    Element& element = openElements_.back()->add({std::string(isSvg ? "" : ":").append(name)});
    openElements_.push_back(&element);
    // libxml2 gives five pointers for each attribute: the name, the prefix, the namespace, and the
    // start and end of the value.
    for (const xmlChar** a = attributes; a < attributes + 5 * count; a += 5) {
      const std::string key(toStringView(a[0]));
      const std::string_view value = toStringView(a[3], a[4] - a[3]);
      if (a[1] == nullptr) element.attributes[key] = value;
      if (key == "href" &&
          (toStringView(a[1]) == "xlink" || toStringView(a[2]).ends_with("/xlink")))
        element.attributes.emplace(key, value);
    }
  }

  std::vector<Element*> openElements_;  ///< The stack of elements whose end tags are still to come.
  int elements_ = 0;
  std::size_t entityBytes_ = 0;
  std::exception_ptr failure_;
};

void appendXml(const Element& element, std::string& xml) {
  xml += '<' + element.name;
  for (const auto& [name, value] : element.attributes) {
    xml += ' ' + name + "=\"";
    for (const char character : value) {
      if (character == '"' || character == '<' || character == '&') {
        xml += fmt::format("&#{};", static_cast<int>(character));
      } else {
        xml += character;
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
  // Some editors save UTF-16 but declare UTF-8, or the reverse, so the bytes decide the encoding.
  const bool isUtf16 = asText(file).substr(0, 4).find('\0') != std::string_view::npos;
  const std::string utf8 = isUtf16 ? decodeText(file) : "";
  const std::string_view xml = isUtf16 ? utf8 : asText(file);
  const bool declaresUtf16 = lowerCase(xml.substr(0, 60)).find("utf-16") != std::string::npos;
  xmlInitParser();
  // The first pass only checks the limits, and the second builds the tree.
  for (Element* container : {static_cast<Element*>(nullptr), &container_})
    Reader(container).read(xml, isUtf16 || declaresUtf16 ? XML_PARSE_IGNORE_ENC : 0);
  if (root().name != "svg") throw inputError("this XML file is not an SVG");
  index(container_.children.front());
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

const Element* Document::find(std::string_view url) const {
  url = trimSpaces(url);
  if (url.empty()) return nullptr;
  if (!url.starts_with('#')) throw linkError(url);
  const auto found = ids_.find(percentDecoded(url.substr(1)));
  return found == ids_.end() ? nullptr : found->second;
}

std::string toXml(const Element& element) {
  std::string xml;
  appendXml(element, xml);
  return xml;
}

std::string percentDecoded(std::string_view text) {
  std::string decoded;
  for (std::size_t i = 0; i < text.size(); ++i) {
    std::uint8_t code = 0;
    const char* digits = &text[i] + 1;
    const bool isEscape = text[i] == '%' && i + 2 < text.size() &&
                          std::from_chars(digits, digits + 2, code, 16).ptr == digits + 2;
    decoded += isEscape ? static_cast<char>(code) : text[i];
    i += isEscape ? 2 : 0;
  }
  return decoded;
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
  return inputError("the SVG uses {}, which is not supported; export it as a PNG instead", line);
}

Error linkError(std::string_view url) {
  return inputError(
      "the SVG links to \"{}\", and no other file is read; embed the linked file, or export a PNG",
      url.substr(0, std::min<std::size_t>(url.find('\n'), 200)));
}

Error overLimit(std::uint64_t limit, std::string_view what) {
  return inputError("the SVG is over the limit of {} {}; export it as a PNG instead", limit, what);
}

}  // namespace feltbake::svg
