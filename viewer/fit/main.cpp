// The entry point of feltfit, which fits a config, a camera and a light to one photograph.
#include "base/version.hpp"
#include "fit/locate.hpp"
#include "fit/output.hpp"
#include "studio/headless.hpp"
#include "system/command_line.hpp"
#include "system/progress.hpp"
#include "system/quiet_stderr.hpp"

namespace feltbake::fit {
namespace {

/// A twin whose felt is further than this from the photograph, in mean ΔE, visibly differs from it.
constexpr float kMaxGoodColorError = 8;
/// The fraction of the time that is spent before the first render.
constexpr double kLocatingFraction = 0.1;

struct Arguments {
  std::string photograph;
  std::string folder;
  std::vector<float> circle;
  std::string gpu;
  bool isQuiet = false;
};

/// Parses the command line. Returns nothing after printing the text for --help or --version.
std::optional<Arguments> parseArguments(int argc, char** argv) {
  Arguments arguments;
  CLI::App app("Fits a ball's config, and a camera and light for feltview, to one photograph.",
               "feltfit");
  app.allow_windows_style_options(false);  // A path may start with a slash on Windows too.
  app.set_version_flag("--version", fmt::format("feltfit {}", kVersion));
  app.add_option("PHOTO", arguments.photograph,
                 "A photograph that shows one whole ball and part of its seam")
      ->required();
  app.add_option("-o,--output", arguments.folder,
                 "The folder for ball.json, view.toml, print.png and side-by-side.png")
      ->type_name("DIR")
      ->check(notEmpty())
      ->required();
  app.add_option("--circle", arguments.circle,
                 "The ball's outline, in pixels from the top left (default: search for it)")
      ->option_text("X,Y,RADIUS")
      ->delimiter(',')
      ->allow_extra_args(false)
      ->check(numberInRange(0.0F, 1e5F));
  app.add_option("--gpu", arguments.gpu, "The GPU to render on, by number or by part of its name")
      ->type_name("NAME|N");
  app.add_flag("-q,--quiet", arguments.isQuiet, "Print no progress");
  app.footer(
      "Example:\n"
      "  feltfit photo.jpg -o twin\n\n"
      "Exit codes: 0 success, even if the fit is uncertain; 2 bad usage or input, or no usable "
      "ball;\n"
      "3 could not read, write or allocate; 4 no OpenGL ES 3.0 context.");
  if (!parseCommandLine(app, argc, argv)) return std::nullopt;
  if (app.count("--circle") > 0 && arguments.circle.size() != 3)
    throw inputError("--circle needs three numbers: X,Y,RADIUS");
  return arguments;
}

ExitCode run(int argc, char** argv) {
  const std::optional<Arguments> arguments = parseArguments(argc, argv);
  if (!arguments) return ExitCode::success;
  const Photograph photograph(arguments->photograph);
  const Output output(arguments->folder, arguments->photograph);
  std::optional<Circle> given;
  if (const std::vector<float>& circle = arguments->circle; !circle.empty())
    given = Circle{{circle[0], circle[1]}, circle[2]};

  std::optional<Progress> progress(std::in_place, "fitting", arguments->photograph,
                                   arguments->isQuiet);
  LocatedBall ball =
      withErrorContext(arguments->photograph, [&] { return locateBall(photograph, given); });
  progress->show(kLocatingFraction);
  const HeadlessContext context(arguments->gpu);
  const Match match = matchPhotograph(
      ball.crop.image, ball.crop.scale, ball.estimate,
      [&](double fraction) { progress->show(mix(kLocatingFraction, 1.0, fraction)); });
  progress->show(1);
  progress.reset();

  for (const std::string& note : output.write(match, ball.crop, photograph.size()))
    fmt::print(messageStream(), "feltfit: {}\n", note);
  if (match.colorError > kMaxGoodColorError)
    ball.doubts.emplace_back("the felt has colours or shadows that the twin does not match");
  for (const std::string& doubt : ball.doubts)
    fmt::print(messageStream(), "feltfit: the fit is uncertain: {}\n", doubt);
  const Circle outline = ball.crop.inPhotograph(ball.crop.image.outline);
  fmt::print(
      "fitted the ball at {:.0f},{:.0f} with a radius of {:.0f} pixels; the mean colour error is "
      "{:.1f} ΔE\n{}",
      outline.centre.x(), outline.centre.y(), outline.radius, match.colorError,
      output.instructions(match.twin.print.has_value()));
  return ExitCode::success;
}

}  // namespace
}  // namespace feltbake::fit

int main(int argc, char** argv) {
  return feltbake::runProgram("feltfit", [&] { return feltbake::fit::run(argc, argv); });
}
