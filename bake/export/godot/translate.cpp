// Translates GLSL ES into Godot's shading language by rewriting its text. Godot has no mutable
// globals, so they become fields of a struct, `State`. A function is stateful if it needs that
// struct as a parameter. Globals named gKept... are those that fragment() computes and light()
// reads.
#include "export/godot/translate.hpp"

#include <fmt/format.h>

#include <cassert>
#include <cctype>
#include <regex>
#include <set>

#include "base/text.hpp"

namespace feltbake {
namespace {

struct Field {
  std::string type, name;
};

bool isWordCharacter(char character) {
  return std::isalnum(static_cast<unsigned char>(character)) != 0 || character == '_';
}

/// Returns `text` with each match of `pattern` replaced by the result of `replace(match)`.
template <class Replace>
std::string replaceMatches(const std::string& text, const char* pattern, const Replace& replace) {
  const std::regex expression(pattern, std::regex::multiline);
  std::string out;
  auto rest = text.begin();
  for (std::sregex_iterator match(text.begin(), text.end(), expression), end; match != end;
       ++match) {
    out.append(rest, (*match)[0].first);
    out += replace(*match);
    rest = (*match)[0].second;
  }
  return out.append(rest, text.end());
}

std::string replaceMatches(const std::string& text, const char* pattern, const char* format) {
  return replaceMatches(text, pattern,
                        [&](const std::smatch& match) { return match.format(format); });
}

/// Splits `text` into tokens. A token is a whole word, or any other single character.
Names tokensOf(const std::string& text) {
  Names tokens;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (i == 0 || !isWordCharacter(text[i]) || !isWordCharacter(text[i - 1])) tokens.emplace_back();
    tokens.back() += text[i];
  }
  return tokens;
}

/// Returns the index of the token that ends each argument of the call whose parenthesis is at
/// `open`: its top-level commas, and then its closing parenthesis.
std::vector<std::size_t> argumentEnds(const Names& tokens, std::size_t open) {
  std::vector<std::size_t> ends;
  int depth = 0;
  for (std::size_t i = open; i < tokens.size(); ++i) {
    depth += static_cast<int>(tokens[i] == "(") - static_cast<int>(tokens[i] == ")");
    if (depth == 0 || (depth == 1 && tokens[i] == ",")) ends.push_back(i);
    if (depth == 0) break;
  }
  return ends;
}

/// Rewrites mat2(a, b, c, d) as mat2(vec2(a, b), vec2(c, d)), and mat3 likewise, because Godot
/// constructs a matrix only from column vectors.
void groupColumns(Names& tokens) {
  for (std::size_t i = 0; i + 1 < tokens.size(); ++i) {
    if ((tokens[i] != "mat2" && tokens[i] != "mat3") || tokens[i + 1] != "(") continue;
    const std::size_t side = tokens[i] == "mat2" ? 2 : 3;
    const std::vector<std::size_t> ends = argumentEnds(tokens, i + 1);
    if (ends.size() != side * side) continue;
    tokens[i + 1] = fmt::format("(vec{}(", side);
    for (std::size_t end = side - 1; end < ends.size(); end += side)
      tokens[ends[end]] = end + 1 == ends.size() ? "))" : fmt::format("), vec{}(", side);
  }
}

class Translator {
 public:
  explicit Translator(bool wrapsTextures) : wrapsTextures_(wrapsTextures) {}

  ShaderSources run(const ShaderSources& glsl) {
    for (const auto& [name, source] : glsl) findSrgbSamplers(source);
    std::map<std::string, Names> files;
    for (const auto& [name, source] : glsl)
      files[name] = tokensOf(extractDeclarations(name, source));
    // A function that calls a stateful function is stateful too, so repeat until the set is stable.
    // `known` starts at an impossible size, so that the loop runs at least once.
    for (std::size_t known = ~std::size_t{0}; known != stateful_.size();) {
      known = stateful_.size();
      for (const auto& [name, tokens] : files) findStateful(tokens);
    }
    ShaderSources out = {{"state.gdshaderinc", stateSource()}};
    out["varyings.gdshaderinc"] = varyingsSource();
    for (auto& [name, tokens] : files) {
      groupColumns(tokens);
      out[name + ".gdshaderinc"] = passState(tokens);
    }
    return out;
  }

 private:
  /// Records the samplers that a "[sRGB]" comment marks. replaceMatches() serves only to visit
  /// them.
  void findSrgbSamplers(const std::string& text) {
    replaceMatches(text, R"(^uniform .* (\w+); *// \[sRGB\])", [&](const std::smatch& match) {
      srgbSamplers_.insert(match[1]);
      return "";
    });
  }

  /// Records a file's structs and global variables, and returns the rest of the file with the
  /// constructs that Godot lacks rewritten.
  std::string extractDeclarations(const std::string& name, std::string text) {
    // A uniform that is marked as per object becomes a global variable, and so a field of `State`.
    // Comments, and the directives and qualifiers that Godot lacks, are then removed.
    text = replaceMatches(text, R"(^uniform (\w+ \w+;) *// \[per object\].*)", "$1");
    text =
        replaceMatches(text, R"( *//.*|^#version .*|^precision .*|layout\(location = \d+\) )", "");
    text = replaceMatches(text, R"(^#include "(.*)\")", R"(#include "$1.gdshaderinc")");
    // main() is renamed after its file: in march.frag, it becomes marchFrag().
    std::string function = replaceMatches(name, R"(\.(.))", [](const std::smatch& match) {
      return std::string(1, static_cast<char>(std::toupper(match.str(1)[0])));
    });
    text = replaceMatches(text, R"(^void main\(\))", ("void " + function + "()").c_str());
    // An opaque surface that never discards is far cheaper to draw in a depth pass.
    text = replaceMatches(text, R"(\bdiscard;)", "{ oColor = vec4(0.0); return; }");
    text = replaceMatches(text, R"(\b(E|PI|TAU|TIME)\b)", "$1_");  // Godot reserves these names.
    // Built-ins become ordinary global variables: gl_Position becomes gPosition.
    text = replaceMatches(text, R"(\bgl_(\w+))", "g$1");
    // A map that isLayered() is one layer of a texture array. It is sampled through a function,
    // NAMEAt(), which replaces the sampler's declaration.
    text = replaceMatches(text, R"(\btextureLod\((\w+), )", [&](const std::smatch& match) {
      return isLayered(match[1]) ? match.format("$1At(") : match.str();
    });
    text =
        replaceMatches(text, R"(^uniform highp sampler2D (\w+);)", [&](const std::smatch& match) {
          if (!isLayered(match[1])) return match.str();
          // Only some of Godot's renderers decode sRGB textures, so the shader decodes them.
          return fmt::format(
              "vec4 {0}At(vec2 uv, float lod) {{ return {1}(textureLod({0}_ARRAY, vec3(uv, "
              "{0}_LAYER), "
              "lod)); }}",
              match.str(1), srgbSamplers_.contains(match[1]) ? "decodeSrgb" : "");
        });
    text = replaceMatches(text, R"(^uniform highp (sampler\w+) (\w+);)",
                          [&](const std::smatch& match) {
                            // uNapLayers is the repeating tile of the felt's fibres, so it always
                            // wraps.
                            const bool repeats = wrapsTextures_ || match[2] == "uNapLayers";
                            return match.format("uniform highp $1 $2 : filter_linear_mipmap, ") +
                                   (repeats ? "repeat_enable;" : "repeat_disable;");
                          });
    // Structs are removed here, and declared again in state.gdshaderinc.
    text = replaceMatches(text, R"(^struct (\w+) \{([^}]*)\};)", [&](const std::smatch& match) {
      std::vector<Field>& fields = structs_[match[1]];
      replaceMatches(match[2], R"((\w+) (\w+);)", [&](const std::smatch& field) {
        fields.push_back({field[1], field[2]});
        return "";
      });
      return "";
    });
    // Global variables are removed too. A vertex shader's output also gets a varying, sent_NAME,
    // and the define HAS_NAME, which varyingsSource() tests.
    text =
        replaceMatches(text, R"(^(flat )?(in |out )?(\w+) (\w+);)", [&](const std::smatch& match) {
          variables_[match[4]] = match[3];
          if (match[2] != "out " || name.ends_with(".frag")) return std::string();
          varyings_.insert(match[4]);
          return match.format("varying $1$3 sent_$4;\n#define HAS_$4");
        });
    return replaceMatches(text, R"(\n\n+)", "\n");
  }

  [[nodiscard]] bool isVariable(const Names& tokens, std::size_t i) const {
    return variables_.contains(tokens[i]) && (i == 0 || tokens[i - 1] != ".");
  }

  /// Returns whether token `i` is the name in a function definition that starts a line.
  static bool isDefinition(const Names& tokens, std::size_t i) {
    return i >= 2 && i + 1 < tokens.size() && tokens[i + 1] == "(" && tokens[i - 1] == " " &&
           isWordCharacter(tokens[i - 2][0]) && (i == 2 || tokens[i - 3] == "\n");
  }

  /// Records each function that uses a global variable, or calls a known stateful function.
  void findStateful(const Names& tokens) {
    std::string function;
    int depth = 0;
    for (std::size_t i = 0; i < tokens.size(); ++i) {
      if (isDefinition(tokens, i)) functions_.insert(function = tokens[i]);
      depth += static_cast<int>(tokens[i] == "{") - static_cast<int>(tokens[i] == "}");
      if (depth > 0 &&
          (isVariable(tokens, i) || (stateful_.contains(tokens[i]) && tokens[i + 1] == "(")))
        stateful_.insert(function);
    }
  }

  /// Joins the tokens, adding a `state` parameter or argument to each stateful function, and
  /// turning each global variable into a field of `state`.
  [[nodiscard]] std::string passState(const Names& tokens) const {
    std::string out;
    for (std::size_t i = 0; i < tokens.size(); ++i) {
      const bool isCall = i + 2 < tokens.size() && tokens[i + 1] == "(";
      if (isCall && stateful_.contains(tokens[i])) {
        out += fmt::format("{}({}state{}", tokens[i], isDefinition(tokens, i) ? "inout State " : "",
                           tokens[i + 2] == ")" ? "" : ", ");
        ++i;
      } else if (isVariable(tokens, i)) {
        out += "state." + tokens[i];
      } else {
        // Godot does not allow a variable to have the same name as a function.
        const bool isClash = !isCall && functions_.contains(tokens[i]) && tokens[i - 1] != "." &&
                             !out.substr(out.rfind('\n') + 1).starts_with('#');
        out += tokens[i] + (isClash ? "Value" : "");
      }
    }
    return out;
  }

  /// Appends the declaration of a struct to `out`, after those of the structs that it contains.
  void declareStruct(const std::string& name, std::set<std::string>& done, std::string& out) const {
    if (!structs_.contains(name) || !done.insert(name).second) return;
    std::string fields;
    for (const Field& field : structs_.at(name)) {
      declareStruct(field.type, done, out);
      fields += fmt::format("  {} {};\n", field.type, field.name);
    }
    out += fmt::format("struct {} {{\n{}}};\n", name, fields);
  }

  /// Appends an expression for each float in `field` to `floats`, such as "state.gLight.color.x".
  void flatten(const Field& field, Names& floats) const {
    if (structs_.contains(field.type)) {
      for (const Field& inner : structs_.at(field.type))
        flatten({inner.type, field.name + "." + inner.name}, floats);
    } else if (field.type.starts_with("vec")) {
      for (int i = 0; i < field.type[3] - '0'; ++i) floats.push_back(field.name + '.' + "xyzw"[i]);
    } else {
      assert(field.type == "float");
      floats.push_back(field.name);
    }
  }

  /// Returns the macros that carry the gKept... variables from fragment() to light(). They pack
  /// eight half floats into each varying, because Godot leaves a shader only 13 on some GPUs.
  [[nodiscard]] std::string keptStateMacros() const {
    Names floats;
    for (const auto& [name, type] : variables_) {
      if (name.starts_with("gKept")) flatten({type, "state." + name}, floats);
    }
    // The last float is repeated to fill the last varying.
    floats.resize((floats.size() + 7) / 8 * 8, floats.back());
    std::string declare;
    std::string keep;
    std::string recall = " vec2 pair;";
    for (std::size_t i = 0; i < floats.size(); i += 2) {
      const std::string word = fmt::format("kept{}.{}", i / 8, "xyzw"[i / 2 % 4]);
      if (i % 8 == 0) {
        declare += fmt::format(" varying flat uvec4 kept{};", i / 8);
        keep += fmt::format(" kept{} = uvec4(", i / 8);
      }
      keep += fmt::format("packHalf2x16(vec2({}, {})){}", floats[i], floats[i + 1],
                          i % 8 == 6 ? ");" : ", ");
      recall += fmt::format(" pair = unpackHalf2x16({}); {} = pair.x; {} = pair.y;", word,
                            floats[i], floats[i + 1]);
    }
    return fmt::format("#define DECLARE_KEPT{}\n#define KEEP_STATE{}\n#define RECALL_STATE{}\n",
                       declare, keep, recall);
  }

  /// Returns state.gdshaderinc, which declares every struct, including `State`.
  std::string stateSource() {
    for (const auto& [name, type] : variables_) structs_["State"].push_back({type, name});
    std::string out;
    std::set<std::string> done;
    for (const auto& [name, fields] : structs_) declareStruct(name, done, out);
    return out + keptStateMacros();
  }

  /// Returns the macros that copy between `state` and whichever varyings the program declares.
  [[nodiscard]] std::string varyingsSource() const {
    std::string out;
    std::string send;
    std::string receive;
    for (const std::string& name : varyings_) {
      out += fmt::format(
          "#ifdef HAS_{0}\n#define SEND_{0} sent_{0} = state.{0};\n#define RECEIVE_{0} state.{0} = "
          "sent_{0};\n"
          "#else\n#define SEND_{0}\n#define RECEIVE_{0}\n#endif\n",
          name);
      send += " SEND_" + name;
      receive += " RECEIVE_" + name;
    }
    return out + fmt::format("#define SEND_STATE{}\n#define RECEIVE_STATE{}\n", send, receive);
  }

  /// Whether the maps repeat at their edges. Otherwise they clamp.
  bool wrapsTextures_;
  std::map<std::string, std::vector<Field>> structs_;
  /// The type of each global variable, by name. The initial entries replace GLSL's built-ins.
  std::map<std::string, std::string> variables_ = {{"gPosition", "vec4"},
                                                   {"gFragDepth", "float"},
                                                   {"gInstanceID", "int"},
                                                   {"gFrontFacing", "bool"}};
  std::set<std::string> varyings_;
  std::set<std::string> functions_;
  std::set<std::string> stateful_;  ///< The functions that need the `State` parameter.
  std::set<std::string> srgbSamplers_;
};

}  // namespace

bool isLayered(const std::string& sampler) {
  // The loft map, which holds the coverage of the loose fibres, stays a separate texture.
  return sampler.ends_with("Map") && sampler != "uLoftMap";
}

ShaderSources translateForGodot(const ShaderSources& glsl, bool wrapsTextures) {
  return Translator(wrapsTextures).run(glsl);
}

}  // namespace feltbake
