// Processes, streams and shared libraries on Windows.
#include <fcntl.h>
#include <io.h>

#include "system/os.hpp"
#include "system/windows/win32.hpp"

namespace feltbake::os {
namespace {

HANDLE handleOfStream(std::FILE* stream) {
  // NOLINTNEXTLINE(performance-no-int-to-ptr): A handle is an integer in the form of a pointer.
  return reinterpret_cast<HANDLE>(::_get_osfhandle(::_fileno(stream)));
}

fs::path pathInVariable(const wchar_t* name) {
  const wchar_t* value = ::_wgetenv(name);
  return value != nullptr ? value : L"";
}

}  // namespace

const char* const kNullDevice = "NUL";
const char* const kProgramExtension = ".exe";

void prepareProcess() {
  // Binary mode stops line feeds from becoming CRLF, so that output is the same on every system.
  for (std::FILE* stream : {stdout, stderr}) ::_setmode(::_fileno(stream), _O_BINARY);
  // The console's code page outlives this process, so it is restored at exit.
  static const UINT kOriginalCodePage = ::GetConsoleOutputCP();
  if (::SetConsoleOutputCP(CP_UTF8) != 0)
    std::atexit([] { ::SetConsoleOutputCP(kOriginalCodePage); });
}

bool detachIfDoubleClicked() {
  // A shell would be a second process on the same console.
  DWORD id = 0;
  if (::GetConsoleProcessList(&id, 1) > 1) return false;
  ::FreeConsole();
  // Writing to the lost console would fail, and fmt reports that with an exception.
  for (std::FILE* stream : {stdout, stderr}) std::freopen(kNullDevice, "wb", stream);
  return true;
}

fs::path programPath() {
  constexpr DWORD kMaxLength = 32768;
  std::wstring path(kMaxLength, L'\0');
  path.resize(::GetModuleFileNameW(nullptr, path.data(), kMaxLength));
  return path;
}

fs::path homeFolder() {
  return pathInVariable(L"USERPROFILE");
}

fs::path stateFolder() {
  return pathInVariable(L"LOCALAPPDATA");
}

std::int64_t processId() {
  return ::GetCurrentProcessId();
}

bool isProcessRunning(std::int64_t id) {
  const Handle process(::OpenProcess(SYNCHRONIZE, FALSE, static_cast<DWORD>(id)));
  if (!process) return ::GetLastError() != ERROR_INVALID_PARAMETER;
  return ::WaitForSingleObject(process.get(), 0) == WAIT_TIMEOUT;
}

bool isAnsiTerminal(std::FILE* stream) {
  DWORD mode = 0;
  return ::GetConsoleMode(handleOfStream(stream), &mode) != 0 &&
         ::SetConsoleMode(handleOfStream(stream), mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING) != 0;
}

std::FILE* duplicateStream(std::FILE* stream) {
  const int descriptor = ::_dup(::_fileno(stream));
  if (descriptor < 0) return nullptr;
  ::_setmode(descriptor, _O_BINARY);
  std::FILE* copy = ::_fdopen(descriptor, "wb");
  if (copy != nullptr) std::setvbuf(copy, nullptr, _IONBF, 0);
  return copy;
}

void redirectStream(std::FILE* stream, std::FILE* target) {
  std::fflush(stream);
  ::_dup2(::_fileno(target), ::_fileno(stream));
}

void* loadSymbol(const fs::path& path, const char* symbol, std::string& reason) {
  const HMODULE library = ::LoadLibraryW((path.lexically_normal() += ".dll").c_str());
  const FARPROC address = library != nullptr ? ::GetProcAddress(library, symbol) : nullptr;
  if (address == nullptr) reason = lastErrorText();
  return reinterpret_cast<void*>(address);
}

Ending runChild(const fs::path& program, const fs::path& argument,
                const std::function<void(std::FILE*)>& readOutput) {
  HANDLE readEnd = nullptr;
  HANDLE writeEnd = nullptr;
  if (::CreatePipe(&readEnd, &writeEnd, nullptr, 0) == 0) throw ioError("cannot make a pipe");
  Handle childOutput(writeEnd);
  StdioStream output(
      ::_fdopen(::_open_osfhandle(reinterpret_cast<std::intptr_t>(readEnd), _O_RDONLY), "rb"));
  const StdioStream discard(std::fopen(kNullDevice, "wb"));
  STARTUPINFOW startup{};
  startup.cb = sizeof startup;
  startup.dwFlags = STARTF_USESTDHANDLES;
  startup.hStdOutput = writeEnd;
  startup.hStdError = handleOfStream(discard.get());
  ::SetHandleInformation(writeEnd, HANDLE_FLAG_INHERIT, HANDLE_FLAG_INHERIT);
  // A file's name can neither hold a quote nor end in a backslash, so quoting it is enough.
  std::wstring command = L'"' + program.native() + L"\" \"" + argument.native() + L'"';
  PROCESS_INFORMATION started{};
  if (::CreateProcessW(program.lexically_normal().c_str(), command.data(), nullptr, nullptr,
                       /*bInheritHandles=*/TRUE, CREATE_NO_WINDOW, nullptr, nullptr, &startup,
                       &started) == 0) {
    throw ioError("cannot run {}, which is installed with this program: {}", program.string(),
                  lastErrorText());
  }
  const Handle child(started.hProcess);
  const Handle thread(started.hThread);
  childOutput.reset();
  readOutput(output.get());
  output.reset();
  ::WaitForSingleObject(child.get(), INFINITE);
  DWORD code = 0;
  ::GetExitCodeProcess(child.get(), &code);
  // A job ends a process with this code when its CPU time runs out.
  return code == ERROR_NOT_ENOUGH_QUOTA ? Ending::outOfTime : Ending::exitedOrCrashed;
}

void suppressCrashReports() {
  ::SetErrorMode(SEM_FAILCRITICALERRORS | SEM_NOGPFAULTERRORBOX);
}

void limitResources(std::uint64_t seconds, std::uint64_t bytes) {
  constexpr std::uint64_t kTicksPerSecond = 10'000'000;
  JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits{};
  limits.BasicLimitInformation.LimitFlags =
      JOB_OBJECT_LIMIT_PROCESS_TIME | JOB_OBJECT_LIMIT_PROCESS_MEMORY;
  limits.BasicLimitInformation.PerProcessUserTimeLimit.QuadPart =
      static_cast<LONGLONG>(seconds * kTicksPerSecond);
  limits.ProcessMemoryLimit = bytes;
  // The job lasts as long as a process belongs to it.
  const Handle job(::CreateJobObjectW(nullptr, nullptr));
  ::SetInformationJobObject(job.get(), JobObjectExtendedLimitInformation, &limits, sizeof limits);
  ::AssignProcessToJobObject(job.get(), ::GetCurrentProcess());
}

}  // namespace feltbake::os
