// Implements the actions of the config editor, `feltview --edit`. Most edits start a background
// bake, first a coarse draft and then at full quality. The finish changes on the GPU without a
// bake. The panel here is the UI's. `document_` is the config's text with its undo history.
// `baker_` bakes in memory for the window, and `publisher_` bakes and exports to disk. `preview_`
// describes the bake on screen, `view_` projects its decals, and `selected_` is a decal's index.
#include "edit/editor.hpp"

#include <GLFW/glfw3.h>

#include <nlohmann/json.hpp>
#include <random>

#include "app/window.hpp"
#include "edit/entry_points.hpp"
#include "job/sources.hpp"
#include "runtime/subject.hpp"
#include "system/home.hpp"
#include "system/paths.hpp"
#include "system/quiet_stderr.hpp"

namespace feltbake {
namespace {

constexpr double kConfigPollSeconds = 0.2;   ///< The interval between checks for changed files.
constexpr double kEditorMessageSeconds = 6;  ///< How long a message stays on screen.
constexpr double kErrorMessageSeconds = 18;  ///< How long an error message stays on screen.
/// Mouse wheel events that are closer together than this count as one gesture.
constexpr double kWheelSeconds = 0.4;

void reportTime(bool isDraft, double seconds) {
  fmt::print(messageStream(), "feltview: {} in {:.3f} s\n", isDraft ? "draft" : "refined", seconds);
}

}  // namespace

void runEditor(const Options& options) {
  Editor editor(options.config);
  runWindow(options, &editor);
}

Bake bakeConfig(const fs::path& path, bool isTimed, ProtectedFiles& protectedFiles) {
  ConfigBuilder builder(diskFiles());
  builder.applyFile(path);
  // Sources are this run's input files, which no output may overwrite.
  protectedFiles.addSources(builder.files());
  protectedFiles.addSources(filesNamedBy(builder.build()));
  const auto bake = [&](bool isDraft) {
    const Stopwatch watch;
    auto [result, preview] = bakePreview(builder.build(), isDraft);
    protectedFiles.addSources(preview.modelFiles);
    if (isTimed) reportTime(isDraft, watch.seconds());
    return std::move(result);
  };
  if (isTimed) bake(/*isDraft=*/true);
  return bake(/*isDraft=*/false);
}

Editor::Editor(const fs::path& path)
    : document_(path), bakeFolder_((path.parent_path() / path.stem()).string() + "-bake") {}

std::unique_ptr<GpuBake> Editor::initialBake() {
  // If the config cannot be baked, the window opens with the default ball and shows the error.
  std::optional<Bake> bake;
  try {
    if (document_.problem().empty())
      std::tie(bake, preview_) = bakePreview(document_.config(), /*isDraft=*/true);
  } catch (const Error& error) {
    bakeError_ = error.what();
  }
  if (!bake) std::tie(bake, preview_) = bakePreview({}, /*isDraft=*/true);
  // The baker's thread wakes the event loop when it has a result.
  baker_.emplace(glfwPostEmptyEvent);
  // `recovery_` keeps a copy of unsaved edits, in case of a crash.
  if (const fs::path earlier = recovery_.findFromEarlierRun(); !earlier.empty())
    showMessage(
        earlier.string() + " holds edits that were never saved; open it with --edit, or delete it",
        /*isError=*/true);
  return std::make_unique<GpuBake>(std::move(*bake), FinishUse::changing);
}

std::string Editor::title() const {
  return fmt::format("feltview: {}{}{}", document_.path().string(),
                     isReadOnly_ ? " (read-only)" : "",
                     document_.hasUnsavedEdits() ? " (unsaved)" : "");
}

void Editor::showMessage(const std::string& message, bool isError) {
  fmt::print(messageStream(), "feltview: {}\n", message);
  message_ = message;
  isMessageAnError_ = isError;
  sinceMessage_ = {};
}

bool Editor::runReportingErrors(const std::function<void()>& action) {
  try {
    action();
    return true;
  } catch (const std::exception&) {
    showMessage(currentError().what(), /*isError=*/true);
    return false;
  }
}

std::string Editor::problem() const {
  return !document_.fileProblem().empty() ? document_.fileProblem()
         : !document_.problem().empty()   ? document_.problem()
                                          : bakeError_;
}

void Editor::showBake(LiveBaker::Result result, Renderer& renderer) {
  try {
    if (!result.bake) throw inputError("{}", result.error);
    // The shading keys may have been edited while this bake was running.
    result.bake->manifest.material = result.preview.materialFor(document_.config());
    renderer.setBake(std::make_unique<GpuBake>(std::move(*result.bake), FinishUse::changing));
    if (document_.problem().empty()) renderer.setFinish(document_.config());
    view_.reset();
    preview_ = std::move(result.preview);
    bakeError_.clear();
    reportTime(result.isDraft, result.seconds);
  } catch (const std::exception&) {
    bakeError_ = currentError().what();
    fmt::print(messageStream(), "feltview: keeping the last good ball: {}\n", bakeError_);
  }
}

bool Editor::applyEdits(Renderer& renderer) {
  // revision() counts every change, and fileRevision() counts changes to the files that it names.
  if (std::exchange(revision_, document_.revision()) == document_.revision()) return false;
  const Config& config = document_.config();
  if (selected_ >= config.decals.size()) selected_.reset();
  if (drag_ && drag_->decal >= config.decals.size()) drag_.reset();
  hover_.reset();
  if (!document_.problem().empty()) {
    fileRevision_ = -1;  // Force a bake once the problem is fixed.
    if (baker_) baker_->request(std::nullopt);
    return false;
  }
  const bool hasNewFiles =
      std::exchange(fileRevision_, document_.fileRevision()) != document_.fileRevision();
  if (baker_ && (hasNewFiles || needsBake(requestedConfig_, config)))
    baker_->request(requestedConfig_ = config);
  // finishMatrix() packs the finish's values into one shader uniform.
  const bool hasFinishChanged = finishMatrix(config) != finishMatrix(renderer.bake().finish());
  renderer.setFinish(config);
  const Material material = preview_.materialFor(config);
  if (material == renderer.bake().material()) return hasFinishChanged;
  renderer.setMaterial(material);
  return true;
}

Tool::Update Editor::update(Session& session, Renderer& renderer, Size size) {
  const auto panelState = [&] { return std::tuple(revision_, problem(), message_); };
  const auto before = panelState();
  Update update;
  if (!baker_) return update;
  const bool isInteracting = drag_ || isWidgetHeld_ || sinceWheel_.seconds() < kWheelSeconds;
  baker_->setInteracting(isInteracting);
  if (sincePoll_.seconds() > kConfigPollSeconds) {
    sincePoll_ = {};
    runReportingErrors([&] {
      if (document_.poll()) showMessage("merged an outside edit of " + document_.path().string());
    });
    isReadOnly_ = isReadOnly(document_.path());
    if (!isInteracting &&
        std::exchange(recoveryRevision_, document_.revision()) != document_.revision())
      runReportingErrors([&] { updateRecoveryFile(); });
    update.redrawPanel = baker_->progress() || publisher_.isBusy();
  }
  if (std::optional<LiveBaker::Result> result = baker_->take()) {
    update.redrawScene = result->bake.has_value();
    update.redrawPanel = true;
    showBake(std::move(*result), renderer);
  }
  update.redrawScene |= applyEdits(renderer);
  runReportingErrors(
      [&] { update.redrawScene |= pictureControls_.applyChosenFile(session.settings, renderer); });
  if (const auto outcome = publisher_.take()) showMessage(outcome->message, outcome->hasFailed);
  if (sinceMessage_.seconds() > (isMessageAnError_ ? kErrorMessageSeconds : kEditorMessageSeconds))
    message_.clear();
  if (!session.message.empty()) {
    message_ = std::exchange(session.message, "");
    sinceMessage_ = {};
  }

  const Settings& settings = session.settings;
  // A Subject resolves the mesh that is drawn. Empty settings give the bake's default mesh.
  const bool isDefaultMesh = Subject(preview_.config.mapping, settings.mesh).shape ==
                             Subject(preview_.config.mapping, {}).shape;
  view_.reset();
  // Decals can be picked only on the bake's own mesh, with the texture untransformed.
  if (isDefaultMesh && !hasPivot(settings.pivot) && session.ballPx > 0) {
    Settings posedSettings = settings;
    posedSettings.rotation = renderer.pose();
    view_.emplace(*preview_.surface, posedSettings, size, session.ballPx);
  }
  update.redrawPanel |= panelState() != before;
  // This tells the window that more changes are coming, so it may draw with less detail.
  update.isDraft = isInteracting || baker_->progress();
  return update;
}

bool Editor::pressKey(int key, int modifiers) {
  const bool hasShift = (modifiers & GLFW_MOD_SHIFT) != 0;
  if (isPopupOpen_ || controls_.isFileChooserOpen()) return true;
  if ((modifiers & (GLFW_MOD_CONTROL | GLFW_MOD_SUPER)) != 0) {
    if (key == GLFW_KEY_Z && !hasShift) document_.undo();
    if (key == GLFW_KEY_Y || (key == GLFW_KEY_Z && hasShift)) document_.redo();
    if (key == GLFW_KEY_S) save();
    if (key == GLFW_KEY_B) publish(/*engine=*/"");
    return key != GLFW_KEY_Q;
  }
  if (selected_ && (key == GLFW_KEY_DELETE || key == GLFW_KEY_BACKSPACE)) removeDecal(*selected_);
  if (key == GLFW_KEY_ESCAPE && selected_) {
    selected_.reset();
    return true;
  }
  // Consume the viewer's keys that scale and rotate the texture, which would move it away from the
  // decals' outlines. The codes of printable keys are their ASCII codes.
  return key < 128 &&
         std::string_view("WASDZXQE").find(static_cast<char>(key)) != std::string::npos;
}

bool Editor::save() {
  const bool isSaved = runReportingErrors([&] {
    document_.save();
    recovery_.remove();
    showMessage("saved " + document_.path().string());
  });
  if (!isSaved && runReportingErrors([&] { updateRecoveryFile(); }) && !recovery_.path().empty())
    message_ += "; until you discard them, your edits are in " + recovery_.path().string();
  return isSaved;
}

void Editor::updateRecoveryFile() {
  if (!document_.hasUnsavedEdits()) return recovery_.remove();
  withErrorContext("cannot write the recovery file, so a crash would lose unsaved edits",
                   [&] { recovery_.write(document_.text()); });
}

void Editor::writeRecoveryCopy() noexcept {
  if (isClosing_ || !document_.hasUnsavedEdits()) return;
  if (runReportingErrors([&] { recovery_.write(document_.text()); })) {
    showMessage("your unsaved edits are kept in " + recovery_.path().string());
  } else {
    showMessage("this is the config, with your unsaved edits:\n" + document_.text());
  }
}

/// Queues a bake to disk, followed by an export for `engine` unless that is empty.
void Editor::publish(const std::string& engine) {
  runReportingErrors([&] {
    if (!document_.problem().empty()) throw inputError("{}", document_.problem());
    if (bakeFolder_.empty()) throw inputError("enter the name of a folder to bake into");
    if (publisher_.isBusy()) showMessage("queued until the current bake or export finishes");
    publisher_.request(
        {document_.config(), document_.configFiles(), expandHome(bakeFolder_), engine, tier_});
  });
}

void Editor::newSeed() {
  // Pick a random seed below 10000 that differs from the current one.
  document_.set("seed", (document_.config().seed + 1 + std::random_device()() % 9998) % 10000);
}

void Editor::addDecal(Decal decal, const Eigen::Vector2f& px) {
  runReportingErrors([&] {
    document_.endUndoStep();
    document_.addDecal(view_ ? view_->placed(decal, px) : decal);
    document_.endUndoStep();
    selected_ = document_.config().decals.size() - 1;
    shouldScrollToSelected_ = true;
  });
}

void Editor::addImage(const std::string& file, const Eigen::Vector2f& px) {
  Decal decal;
  decal.image.path = file;
  // Crop the image's blank margins.
  decal.trim = true;
  addDecal(decal, px);
}

void Editor::removeDecal(std::size_t index) {
  document_.endUndoStep();
  document_.removeDecal(index);
  document_.endUndoStep();
  selected_.reset();
}

void Editor::drop(const Names& files, const Eigen::Vector2f& px) {
  for (const std::string& file : files) {
    const std::string extension = lowerCase(fs::path(file).extension().string());
    if (extension == ".json") {
      showMessage("to edit another config, run feltview --edit " + file, /*isError=*/true);
    } else if (isOfKind(file, FileKind::model)) {
      document_.endUndoStep();
      document_.set("mesh.file", document_.configPathFor(file));
      // Clear the list of parts that get no felt, because its names belong to the previous model.
      document_.set("mesh.bare", Json::array());
      document_.set("mapping", "mesh");
      document_.endUndoStep();
    } else if (!isOfKind(file, FileKind::font)) {
      // An image that is dropped on the panel goes to the centre of the view.
      addImage(file, isOverPanel(px) ? Eigen::Vector2f::Zero() : px);
    } else if (selected_) {
      document_.set(fmt::format("decals.{}.font", *selected_), document_.configPathFor(file));
    } else {
      showMessage("select a text decal first, then drop the font file", /*isError=*/true);
    }
  }
}

bool Editor::mayClose() {
  shouldConfirmClose_ = !isClosing_ && document_.hasUnsavedEdits();
  if (!shouldConfirmClose_) recovery_.remove();
  return !shouldConfirmClose_;
}

}  // namespace feltbake
