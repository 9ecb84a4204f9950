#include "cli/depfile.hpp"

#include "system/process.hpp"

namespace feltbake {
namespace {

std::string escaped(const fs::path& path) {
  std::string text;
  for (const char letter : path.string()) {
    if (letter == '\n')
      throw inputError("a depfile cannot name {}: it has a line break", path.string());
    if (letter == ' ' || letter == '#' || letter == ':') text += '\\';
    if (letter == '$') text += '$';
    text += letter;
  }
  return text;
}

}  // namespace

void writeDepfile(const fs::path& path, const fs::path& target, std::vector<fs::path> inputs) {
  // The baker holds the presets, so it is an input too. That also keeps the rule from being empty,
  // which Ninja, under CMake, takes for a missing depfile and bakes again on every build.
  if (const fs::path baker = programPath(); !baker.empty()) inputs.push_back(baker);

  std::string rule = escaped(target.lexically_normal()) + ":";
  std::string emptyRules;  // so that Make carries on when an input is deleted
  for (const fs::path& given : inputs) {
    // The build tool may not run in the folder that the baker did.
    const fs::path input = fs::canonical(given);
    rule += " \\\n  " + escaped(input);
    emptyRules += escaped(input) + ":\n";
    if (fs::last_write_time(input) > fs::last_write_time(target)) {
      fs::last_write_time(target, fs::file_time_type::clock::now());
    }
  }
  replaceFile(path, asBytes(rule + "\n" + emptyRules));
}

}  // namespace feltbake
