// The USD export. A .usdz is an uncompressed zip file in which every file starts at a multiple of
// 64 bytes.
#include <zip.h>

#include "base/limits.hpp"
#include "export/common/export_files.hpp"
#include "export/usd/usd_files.hpp"

namespace feltbake {
namespace {

constexpr std::size_t kAlignment = 64;
constexpr std::size_t kLocalHeaderBytes =
    30;  ///< The size of a zip entry's header, before its name.
constexpr std::size_t kExtraHeaderBytes = 4;  ///< The size of an extra field's ID and length.
constexpr std::uint16_t kPaddingId = 0x1986;  ///< The ID that OpenUSD gives to its padding field.

/// The padding of the first entry holds the file's SHA-256, which was computed with zeros in its
/// place. A later export can then tell whether anybody has edited the file.
constexpr std::size_t kHashOffset = kAlignment;
constexpr std::size_t kHashBytes = 64;

/// A growing file in memory, to which minizip can write.
struct MemoryZip {
  Bytes bytes;
  std::size_t position = 0;

  zlib_filefunc64_def callbacks() {
    zlib_filefunc64_def io{};
    io.opaque = this;
    io.zopen64_file = [](void* self, const void*, int) { return self; };
    io.zclose_file = io.zerror_file = [](void*, void*) { return 0; };
    io.ztell64_file = [](void* self, void*) -> ZPOS64_T {
      return static_cast<MemoryZip*>(self)->position;
    };
    // While it writes, minizip seeks only from the start of the file.
    io.zseek64_file = [](void* self, void*, ZPOS64_T offset, int) -> long {
      static_cast<MemoryZip*>(self)->position = offset;
      return 0;
    };
    io.zwrite_file = [](void* self, void*, const void* data, uLong size) {
      auto& [file, offset] = *static_cast<MemoryZip*>(self);
      file.resize(std::max<std::size_t>(file.size(), offset + size));
      std::copy_n(static_cast<const std::uint8_t*>(data), size, file.data() + offset);
      offset += size;
      return size;
    };
    return io;
  }
};

/// Returns an extra field that moves a file's data from `offset` to the second next multiple of 64
/// bytes or later, which always leaves room for the hash.
Bytes paddingAfter(std::size_t offset) {
  const std::size_t size =
      (offset + kExtraHeaderBytes) / kAlignment * kAlignment + 2 * kAlignment - offset;
  Bytes field;
  appendValue(field, kPaddingId);
  appendValue(field, static_cast<std::uint16_t>(size - kExtraHeaderBytes));
  field.resize(size);
  return field;
}

Bytes packageOf(const UsdFiles& files) {
  const auto check = [](int status) {
    if (status != ZIP_OK) throw ioError("cannot encode the .usdz: minizip error {}", status);
  };
  MemoryZip out;
  zlib_filefunc64_def io = out.callbacks();
  const auto close = [](zipFile zip) { return zipClose(zip, /*global_comment=*/nullptr); };
  std::unique_ptr<std::remove_pointer_t<zipFile>, decltype(close)> zip(
      zipOpen2_64("", APPEND_STATUS_CREATE, /*globalcomment=*/nullptr, &io), close);
  zip_fileinfo info{};
  info.tmz_date.tm_mday = 1;  // Every file has the earliest date, which is 1 January 1980.
  for (const auto& [name, bytes] : files) {
    const Bytes padding = paddingAfter(out.bytes.size() + kLocalHeaderBytes + name.size());
    check(zipOpenNewFileInZip(zip.get(), name.c_str(), &info, padding.data(),
                              static_cast<uInt>(padding.size()), /*extrafield_global=*/nullptr, 0,
                              /*comment=*/nullptr, /*method=*/0, /*level=*/0));
    check(zipWriteInFileInZip(zip.get(), bytes.data(), static_cast<unsigned>(bytes.size())));
    check(zipCloseFileInZip(zip.get()));
  }
  check(close(zip.release()));
  std::ranges::copy(sha256(out.bytes), out.bytes.data() + kHashOffset);
  return std::move(out.bytes);
}

bool isUneditedUsdz(const fs::path& path) {
  Bytes file = readFile(path, limits::kBakeFileBytes);
  if (file.size() < kHashOffset + kHashBytes) return false;
  const std::string hash(asText(file).substr(kHashOffset, kHashBytes));
  std::fill_n(file.data() + kHashOffset, kHashBytes, 0);
  return sha256(file) == hash;
}

}  // namespace

ExportResult exportUsd(const ExportOptions& options) {
  const Bake bake = openForExport(options);
  const auto [files, triangles] = usdContents(bake, options);
  const Bytes usdz = packageOf(files);
  writeExportFile(options, bake, usdz, isUneditedUsdz);
  return {singleFileAdvice(options, usdz.size()), usdz.size(), triangles};
}

}  // namespace feltbake
