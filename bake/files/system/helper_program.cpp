// Runs work that may crash or hang in a separate program, called a helper. A helper replies on its
// standard output with a ReplyHeader, followed by either its result or its error message.
#include "system/helper_program.hpp"

#include "base/version.hpp"
#include "system/os.hpp"

namespace feltbake {
namespace {

struct ReplyHeader {
  std::uint64_t code = 0;   ///< An ExitCode.
  std::uint64_t bytes = 0;  ///< The size of the data that follows.
};

}  // namespace

Bytes runHelper(const std::string& name, const fs::path& file, std::string_view description) {
  const fs::path program =
      os::programPath().parent_path() /
      fmt::format("../lib/feltbake/{}-{}{}", name, kVersion, os::kProgramExtension);
  ReplyHeader header;
  Bytes reply;
  bool isComplete = false;
  const os::Ending ending = os::runChild(program, file, [&](std::FILE* output) {
    if (std::fread(&header, sizeof header, 1, output) != 1) return;
    reply.resize(header.bytes);
    isComplete = std::fread(reply.data(), 1, reply.size(), output) == reply.size();
  });
  if (isComplete && header.code == 0) return reply;
  if (isComplete) throw Error(static_cast<ExitCode>(header.code), std::string(asText(reply)));
  if (ending == os::Ending::killed)
    throw ioError("{} was killed, perhaps because memory ran out", description);
  throw inputError("{} {}", description,
                   ending == os::Ending::outOfTime ? "ran out of time" : "crashed on it");
}

int serveAsHelper(const std::function<Bytes()>& work) {
  // Standard output is redirected, so that nothing that a library prints can corrupt the reply.
  const StdioStream output(os::duplicateStream(stdout));
  os::redirectStream(stdout, stderr);
  os::suppressCrashReports();
  ReplyHeader header;
  Bytes reply;
  try {
    reply = work();
  } catch (const std::exception&) {
    const Error error = currentError();
    header.code = static_cast<std::uint64_t>(error.code());
    append(reply, asBytes(error.what()));
  }
  header.bytes = reply.size();
  std::fwrite(&header, sizeof header, 1, output.get());
  std::fwrite(reply.data(), 1, reply.size(), output.get());
  return static_cast<int>(header.code);
}

}  // namespace feltbake
