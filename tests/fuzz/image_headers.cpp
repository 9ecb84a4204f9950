// Fuzzes our own parsing of image headers, which runs before an image library reads the file.
#include "fuzz.hpp"
#include "images/metadata.hpp"

void feltbake::test::fuzz(ByteView input) {
  const std::string format = imageFormatOf(input);
  checkDeclaredSize(input, format);
  ImageHeader header;
  if (format == "heif") describeHeif(header, input);
  if (format == "bmp") describeBmp(header, input);
  // The ICC colour profile is copied from the file, so it cannot be larger than the file.
  require(header.profile.size() <= input.size());
}
