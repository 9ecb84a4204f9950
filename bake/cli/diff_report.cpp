#include "cli/diff_report.hpp"

#include "base/text.hpp"

namespace feltbake {
namespace {

constexpr const char* kMissingValue = "(none)";

/// Returns a config key without any line break, which an edited manifest could put in it.
std::string printableKey(const std::string& key) {
  const std::string quoted = Json(key).dump();
  return quoted.substr(1, quoted.size() - 2);
}

std::string formatFigure(std::optional<double> value) {
  return value && std::isfinite(*value) ? fmt::format("{:.5g}", *value) : "-";
}

/// Returns a Markdown table cell that shows one line of text literally, as a code span.
std::string codeCell(const std::string& text) {
  if (text.empty()) return kMissingValue;
  // The fence must be longer than any run of backticks in the text.
  std::string fence = "`";
  while (text.find(fence) != std::string::npos) fence += '`';
  // A pipe ends the cell even inside a code span, unless it is escaped.
  return fmt::format("{0}{1}{2}{1}{0}", fence, fence.size() > 1 ? " " : "",
                     join(split(text, '|'), "\\|"));
}

}  // namespace

std::string diffAsText(const DiffReport& report) {
  std::string text;
  for (const ConfigChange& change : report.config) {
    const auto [before, after] = quoteValues(change);
    text +=
        fmt::format("{}: {} -> {}\n", printableKey(change.key),
                    before.empty() ? kMissingValue : before, after.empty() ? kMissingValue : after);
  }
  if (!report.config.empty()) text += '\n';
  text += fmt::format("{:<16}{:>12}{:>12}\n", "map", "largest", "rms");
  for (const PartDifference& part : report.parts) {
    text += fmt::format("{:<16}{:>12}{:>12}{}{}\n", part.name, formatFigure(part.largest),
                        formatFigure(part.rms), report.differs(part) ? "  differs" : "",
                        part.note.empty() ? "" : "  (" + part.note + ")");
  }
  return text + fmt::format("{} of {} differ by more than {}\n", report.differingCount(),
                            report.parts.size(), report.tolerance);
}

std::string diffAsJson(const DiffReport& report) {
  Json config = Json::object();
  for (const ConfigChange& change : report.config) {
    if (change.values[0]) config[change.key]["old"] = *change.values[0];
    if (change.values[1]) config[change.key]["new"] = *change.values[1];
  }
  Json parts;
  for (const PartDifference& part : report.parts) {
    parts[part.name] = {{"differs", report.differs(part)},
                        {"largest", part.largest},
                        {"rms", part.rms ? Json(*part.rms) : Json()}};
    if (!part.note.empty()) parts[part.name]["note"] = part.note;
  }
  return formatJson({{"status", report.differingCount() > 0 ? "different" : "same"},
                     {"tolerance", report.tolerance},
                     {"config", config},
                     {"parts", parts}});
}

std::string diffAsMarkdown(const DiffReport& report) {
  std::string text = report.differingCount() > 0
                         ? fmt::format("**The bakes differ:** {} of {} parts changed",
                                       report.differingCount(), report.parts.size())
                         : "**The bakes match:** no part changed";
  text += fmt::format(" by more than {}.\n\n", report.tolerance);
  text += report.config.empty() ? "No config key changed.\n"
                                : "| Config key | Old | New |\n|---|---|---|\n";
  for (const ConfigChange& change : report.config) {
    const auto [before, after] = quoteValues(change);
    text += fmt::format("| {} | {} | {} |\n", codeCell(printableKey(change.key)), codeCell(before),
                        codeCell(after));
  }
  std::string rows;
  for (const PartDifference& part : report.parts) {
    if (part.largest == 0 && part.note.empty()) continue;
    rows += fmt::format("| `{}` | {} | {} | {}{} |\n", part.name, formatFigure(part.largest),
                        formatFigure(part.rms),
                        report.differs(part) ? "**differs**" : "within tolerance",
                        part.note.empty() ? "" : " (" + part.note + ")");
  }
  if (!rows.empty()) text += "\n| Part | Largest | RMS | Result |\n|---|--:|--:|---|\n" + rows;
  // The blank line ends the table, so that a job can append more text to the same summary.
  return text + '\n';
}

}  // namespace feltbake
