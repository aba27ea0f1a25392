// What the C++ needs from the system and the processor. A port implements this folder's headers, and cmake/linux.cmake.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

namespace upstage::platform {

/// While it lives, this thread treats subnormal floats as zero.
class FlushDenormals {
 public:
  FlushDenormals();
  ~FlushDenormals();
  FlushDenormals(const FlushDenormals&) = delete;
  FlushDenormals& operator=(const FlushDenormals&) = delete;

 private:
  std::uint64_t saved_;
};

/// While it lives, the C library reads and writes numbers with a decimal point on this thread, whatever locale the
/// host has set. Without it, QuickJS would read 0.5 as 0 in a German host.
class PlainNumbers {
 public:
  PlainNumbers();
  ~PlainNumbers();
  PlainNumbers(const PlainNumbers&) = delete;
  PlainNumbers& operator=(const PlainNumbers&) = delete;

 private:
  void* saved_;
};

/// Memory that starts on a cache line, and that `std::realloc` and `std::free` accept.
void* allocateAligned(std::size_t bytes);

/// Where programs keep the user's settings. Throws if the user has no home.
std::string configFolder();

}  // namespace upstage::platform
