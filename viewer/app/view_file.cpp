// Adapts CLI11's config files to feltview's flags.
#include "app/view_file.hpp"

#include <regex>

#include "base/error.hpp"
#include "base/limits.hpp"
#include "base/text.hpp"
#include "base/unicode.hpp"
#include "system/files.hpp"
#include "system/home.hpp"

namespace feltbake {
namespace {

/// The flag on the left, if it is on the command line, also overrides these keys of the file. They
/// would otherwise conflict with it, or hide its effect.
const std::map<std::string, Names> kAlsoOverrides = {
    {"--lighting", {"light", "point-light", "ambient", "env"}},
    {"--env", {"light", "point-light", "ambient"}},
    {"--ambient", {"env"}},
    {"--backplate", {"background"}},
    {"--background", {"backplate"}}};

class ViewFormat : public CLI::ConfigBase {
 public:
  ViewFormat(const CLI::App& app, ReplacedFraming& framing) : app_(app), framing_(framing) {
    // CLI11 2.1 would take the # of a quoted colour for a comment, so items() removes the comments.
    comment('\0');
  }

  std::vector<CLI::ConfigItem> from_config(std::istream& /*file*/) const override {
    const fs::path path = app_.get_config_ptr()->as<std::string>();
    const Bytes file = readFile(path, limits::kJsonBytes);
    return withErrorContext(path.string(),
                            [&] { return items(decodeText(file), path.parent_path()); });
  }

 private:
  /// Parses the file's `text`, and returns the items that the command line does not override.
  [[nodiscard]] std::vector<CLI::ConfigItem> items(const std::string& text,
                                                   const fs::path& folder) const {
    // This matches a quoted string, which is kept, or else a comment.
    const std::regex stringOrComment(R"(("[^"\n]{0,4096}"|'[^'\n]{0,4096}')|#.{0,4096})");
    // CLI11 2.1 also needs an array's first value on the line of its bracket.
    const std::regex openArray(R"(=[ \t]{0,64}\[\s{1,4096})");
    std::istringstream lines(
        std::regex_replace(std::regex_replace(text, stringOrComment, "$1"), openArray, "= ["));
    std::vector<CLI::ConfigItem> parsed = CLI::ConfigBase::from_config(lines);
    std::erase_if(parsed, [&](const CLI::ConfigItem& item) { return isOverridden(item.name); });
    for (CLI::ConfigItem& item : parsed) {
      const CLI::Option& option = optionFor(item);
      // CLI11 splits an unquoted `rotate = 20,35,0` into three values, but the flag takes one.
      if (option.get_items_expected_max() == 1) item.inputs = {join(item.inputs, ",")};
      if (join(item.inputs).empty())
        throw inputError("{} has no value; a colour that starts with # needs quotes", item.name);
      if (option.get_type_name().starts_with("FILE"))
        item.inputs[0] = (folder / expandHome(item.inputs[0])).string();
      if (item.name == "size" && option.count() > 0) framing_.size = item.inputs[0];
      if (item.name == "ball-px") framing_.setsBallPx = option.count() == 0;
      if (item.name == "ball-at") framing_.setsBallAt = option.count() == 0;
    }
    return parsed;
  }

  [[nodiscard]] bool isOverridden(const std::string& key) const {
    return std::ranges::any_of(kAlsoOverrides, [&](const auto& row) {
      return app_.count(row.first) > 0 && contains(row.second, key);
    });
  }

  /// Returns the flag that `item` sets. Throws if there is none.
  [[nodiscard]] const CLI::Option& optionFor(const CLI::ConfigItem& item) const {
    Names keys;
    for (const CLI::Option* option : app_.get_options()) {
      if (!option->get_configurable() || option->get_lnames().empty()) continue;
      if (option->check_lname(item.fullname())) return *option;
      keys.push_back(option->get_lnames().front());
    }
    throw inputError(R"("{}" is not a flag that a view can set; the nearest is "{}")",
                     item.fullname(), nearestName(item.name, keys));
  }

  const CLI::App& app_;
  ReplacedFraming& framing_;
};

}  // namespace

void addViewOption(CLI::App& app, ReplacedFraming& framing) {
  app.set_config("--view", "",
                 "Read flags from this file, one `flag = value` on each line; the command line "
                 "overrides them")
      ->type_name("FILE");
  app.config_formatter(std::make_shared<ViewFormat>(app, framing));
}

}  // namespace feltbake
