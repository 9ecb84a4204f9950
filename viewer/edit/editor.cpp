#include "edit/editor.hpp"

#include <GLFW/glfw3.h>
#include "app/window.hpp"
#include "edit/entry_points.hpp"

#include <nlohmann/json.hpp>
#include <random>

#include "job/sources.hpp"
#include "runtime/subject.hpp"
#include "system/home.hpp"
#include "system/paths.hpp"

namespace feltbake {
namespace {

constexpr double kPollSeconds = 0.2;
constexpr double kMessageSeconds = 6;
/// Turns of the wheel that are closer than this are one gesture.
constexpr double kWheelSeconds = 0.4;

void reportTime(bool isDraft, double seconds) {
  fmt::print(stderr, "feltview: {} in {:.3f} s\n", isDraft ? "draft" : "refined", seconds);
}

}  // namespace

void runEditor(const Options& options) {
  Editor editor(options.config);
  runWindow(options, &editor);
}

Bake bakeConfig(const fs::path& path, bool isTimed, ProtectedFiles& protectedFiles) {
  ConfigBuilder builder(diskFiles());
  builder.applyFile(path);
  protectedFiles.addSources(builder.files());
  protectedFiles.addSources(filesNamedBy(builder.build()));
  const auto bake = [&](bool isDraft) {
    const Stopwatch watch;
    auto [result, preview] = bakePreview(builder.build(), isDraft);
    protectedFiles.addSources(preview.modelFiles);
    if (isTimed) reportTime(isDraft, watch.seconds());
    return std::move(result);
  };
  if (isTimed) bake(true);
  return bake(false);
}

Editor::Editor(const fs::path& path)
    : document_(path), folder_((path.parent_path() / path.stem()).string() + "-bake") {}

std::unique_ptr<GpuBake> Editor::initialBake() {
  // A config that will not bake opens on the default ball; its own bake then gives the reason.
  std::optional<Bake> bake;
  try {
    if (document_.problem().empty()) std::tie(bake, shown_) = bakePreview(document_.config(), true);
  } catch (const Error& error) {
    bakeError_ = error.what();
  }
  if (!bake) std::tie(bake, shown_) = bakePreview({}, true);
  baker_.emplace(glfwPostEmptyEvent);
  if (const fs::path earlier = recovery_.findEarlier(); !earlier.empty())
    tell(earlier.string() + " holds edits that were never saved; open it with --edit, or delete it",
         true);
  return std::make_unique<GpuBake>(std::move(*bake), FinishUse::changing);
}

std::string Editor::title() const {
  return fmt::format("feltview: {}{}{}", document_.path().string(),
                     isReadOnly_ ? " (read-only)" : "",
                     document_.hasUnsavedEdits() ? " (unsaved)" : "");
}

void Editor::tell(const std::string& message, bool isError) {
  fmt::print(stderr, "feltview: {}\n", message);
  message_ = message;
  isMessageAnError_ = isError;
  sinceMessage_ = {};
}

bool Editor::attempt(const std::function<void()>& action) {
  try {
    action();
    return true;
  } catch (const std::exception&) {
    tell(currentError().what(), true);
    return false;
  }
}

std::string Editor::problem() const {
  return !document_.fileProblem().empty() ? document_.fileProblem()
         : !document_.problem().empty()   ? document_.problem()
                                          : bakeError_;
}

void Editor::show(LiveBaker::Result result, Renderer& renderer) {
  try {
    if (!result.bake) throw inputError("{}", result.error);
    result.bake->manifest.material = result.preview.reshaded(document_.config());
    renderer.setBake(std::make_unique<GpuBake>(std::move(*result.bake), FinishUse::changing));
    if (document_.problem().empty()) renderer.setFinish(document_.config());
    view_.reset();
    shown_ = std::move(result.preview);
    bakeError_.clear();
    reportTime(result.isDraft, result.seconds);
  } catch (const std::exception&) {
    bakeError_ = currentError().what();
    fmt::print(stderr, "feltview: keeping the last good ball: {}\n", bakeError_);
  }
}

/// Starts whatever the document's last edits need. True if the picture has changed already.
bool Editor::follow(Renderer& renderer) {
  if (std::exchange(revision_, document_.revision()) == document_.revision()) return false;
  const Config& config = document_.config();
  if (selected_ >= config.decals.size()) selected_.reset();
  if (grip_ && grip_->decal >= config.decals.size()) grip_.reset();
  hover_.reset();
  if (!document_.problem().empty()) {
    fileRevision_ = -1;  // whatever mends it is baked
    if (baker_) baker_->request(std::nullopt);
    return false;
  }
  const bool hasNewFiles =
      std::exchange(fileRevision_, document_.fileRevision()) != document_.fileRevision();
  if (baker_ && (hasNewFiles || needsBake(asked_, config))) baker_->request(asked_ = config);
  const bool isRefinished = finishMatrix(config) != finishMatrix(renderer.bake().finish());
  renderer.setFinish(config);
  const Material material = shown_.reshaded(config);
  if (material == renderer.bake().material()) return isRefinished;
  renderer.setMaterial(material);
  return true;
}

Tool::Update Editor::update(Session& session, Renderer& renderer, Size size) {
  const auto state = [&] { return std::tuple(revision_, problem(), message_); };
  const auto before = state();
  Update update;
  if (!baker_) return update;
  const bool isHeld = grip_ || isControlHeld_ || sinceWheel_.seconds() < kWheelSeconds;
  baker_->hold(isHeld);
  if (sincePoll_.seconds() > kPollSeconds) {
    sincePoll_ = {};
    attempt([&] {
      if (document_.poll()) tell("took in an outside edit of " + document_.path().string());
    });
    isReadOnly_ = isReadOnly(document_.path());
    if (!isHeld && std::exchange(recoveryRevision_, document_.revision()) != document_.revision())
      attempt([&] { updateRecoveryFile(); });
    update.redrawPanel = baker_->progress() || publisher_.isBusy();
  }
  if (std::optional<LiveBaker::Result> result = baker_->take()) {
    update.redrawScene = result->bake.has_value();
    update.redrawPanel = true;
    show(std::move(*result), renderer);
  }
  update.redrawScene |= follow(renderer);
  attempt([&] { update.redrawScene |= picture_.takeChosenFile(session.settings, renderer); });
  if (const auto outcome = publisher_.take()) tell(outcome->message, outcome->hasFailed);
  if (sinceMessage_.seconds() > kMessageSeconds * (isMessageAnError_ ? 3 : 1)) message_.clear();
  if (!session.message.empty()) {
    message_ = std::exchange(session.message, "");
    sinceMessage_ = {};
  }

  const Settings& settings = session.settings;
  const bool isOwnShape = Subject(shown_.config.mapping, settings.mesh).shape ==
                          Subject(shown_.config.mapping, {}).shape;
  view_.reset();
  if (isOwnShape && !hasPivot(settings.pivot) && session.ballPx > 0) {
    Settings posed = settings;
    posed.rotation = renderer.pose();
    view_.emplace(*shown_.surface, posed, size, session.ballPx);
  }
  update.redrawPanel |= state() != before;
  update.isDraft = isHeld || baker_->progress();
  return update;
}

bool Editor::pressKey(int key, int modifiers) {
  const bool hasShift = (modifiers & GLFW_MOD_SHIFT) != 0;
  if (hasQuestion_ || controls_.isChoosing()) return true;
  if ((modifiers & (GLFW_MOD_CONTROL | GLFW_MOD_SUPER)) != 0) {
    if (key == GLFW_KEY_Z && !hasShift) document_.undo();
    if (key == GLFW_KEY_Y || (key == GLFW_KEY_Z && hasShift)) document_.redo();
    if (key == GLFW_KEY_S) save();
    if (key == GLFW_KEY_B) publish("");
    return key != GLFW_KEY_Q;
  }
  if (selected_ && (key == GLFW_KEY_DELETE || key == GLFW_KEY_BACKSPACE)) removeDecal(*selected_);
  if (key == GLFW_KEY_ESCAPE && selected_) {
    selected_.reset();
    return true;
  }
  // These would slide the texture from under the decals' outlines.
  return key < 128 &&
         std::string_view("WASDZXQE").find(static_cast<char>(key)) != std::string::npos;
}

bool Editor::save() {
  const bool isSaved = attempt([&] {
    document_.save();
    recovery_.remove();
    tell("saved " + document_.path().string());
  });
  if (!isSaved && attempt([&] { updateRecoveryFile(); }) && !recovery_.path().empty())
    message_ += "; until you discard them, your edits are in " + recovery_.path().string();
  return isSaved;
}

void Editor::updateRecoveryFile() {
  if (!document_.hasUnsavedEdits()) return recovery_.remove();
  concerning("unsaved edits would not outlive a crash", [&] { recovery_.write(document_.text()); });
}

void Editor::writeRecoveryCopy() noexcept {
  if (isClosing_ || !document_.hasUnsavedEdits()) return;
  if (attempt([&] { recovery_.write(document_.text()); })) {
    tell("your unsaved edits are kept in " + recovery_.path().string());
  } else {
    tell("this is the config, with your unsaved edits:\n" + document_.text());
  }
}

void Editor::publish(const std::string& engine) {
  attempt([&] {
    if (!document_.problem().empty()) throw inputError("{}", document_.problem());
    if (folder_.empty()) throw inputError("name a folder to bake into");
    if (publisher_.isBusy()) tell("queued, until what is being written is done");
    publisher_.request(
        {document_.config(), document_.configFiles(), expandHome(folder_), engine, tier_});
  });
}

void Editor::newSeed() {
  document_.set("seed", (document_.config().seed + 1 + std::random_device()() % 9998) % 10000);
}

void Editor::addDecal(Decal decal, const Eigen::Vector2f& px) {
  attempt([&] {
    document_.endStep();
    document_.addDecal(view_ ? view_->placed(decal, px) : decal);
    document_.endStep();
    selected_ = document_.config().decals.size() - 1;
    revealsSelected_ = true;
  });
}

void Editor::addImage(const std::string& file, const Eigen::Vector2f& px) {
  Decal decal;
  decal.image.path = file;
  decal.trim = true;
  addDecal(decal, px);
}

void Editor::removeDecal(std::size_t index) {
  document_.endStep();
  document_.removeDecal(index);
  document_.endStep();
  selected_.reset();
}

void Editor::drop(const Names& files, const Eigen::Vector2f& px) {
  for (const std::string& file : files) {
    const std::string ending = lowerCase(fs::path(file).extension().string());
    if (ending == ".json") {
      tell("to edit another config, run feltview --edit " + file, true);
    } else if (isOfKind(file, FileKind::model)) {
      document_.endStep();
      document_.set("mesh.file", document_.nameFor(file));
      document_.set("mesh.bare", Json::array());
      document_.set("mapping", "mesh");
      document_.endStep();
    } else if (!isOfKind(file, FileKind::font)) {
      // Over the panel, there is no place on the ball that it could mean.
      addImage(file, isOverPanel(px) ? Eigen::Vector2f::Zero() : px);
    } else if (selected_) {
      document_.set(fmt::format("decals.{}.font", *selected_), document_.nameFor(file));
    } else {
      tell("select some text first, then drop its font", true);
    }
  }
}

bool Editor::mayClose() {
  asksToClose_ = !isClosing_ && document_.hasUnsavedEdits();
  if (!asksToClose_) recovery_.remove();
  return !asksToClose_;
}

}  // namespace feltbake
