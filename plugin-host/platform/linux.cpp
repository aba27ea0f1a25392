#include <clocale>
#include <cstdlib>
#include <stdexcept>

#include "platform/platform.h"

#ifdef __x86_64__
#include <xmmintrin.h>
#endif

namespace upstage::platform {
namespace {

constexpr std::size_t kCacheLineBytes = 64;

#ifdef __x86_64__
constexpr std::uint64_t kFlushBits = 0x8040;  // Flush to zero, and denormals are zero.
std::uint64_t floatMode() { return _mm_getcsr(); }
void setFloatMode(std::uint64_t mode) { _mm_setcsr(static_cast<unsigned>(mode)); }
#else
constexpr std::uint64_t kFlushBits = 1U << 24U;
std::uint64_t floatMode() {
  std::uint64_t mode = 0;
  asm volatile("mrs %0, fpcr" : "=r"(mode));
  return mode;
}
void setFloatMode(std::uint64_t mode) { asm volatile("msr fpcr, %0" : : "r"(mode)); }
#endif

}  // namespace

FlushDenormals::FlushDenormals() : saved_(floatMode()) { setFloatMode(saved_ | kFlushBits); }
FlushDenormals::~FlushDenormals() { setFloatMode(saved_); }

PlainNumbers::PlainNumbers() {
  static const locale_t plain = newlocale(LC_ALL_MASK, "C", nullptr);
  saved_ = uselocale(plain);
}

PlainNumbers::~PlainNumbers() { uselocale(static_cast<locale_t>(saved_)); }

void* allocateAligned(std::size_t bytes) {
  void* memory = nullptr;
  return posix_memalign(&memory, kCacheLineBytes, bytes) == 0 ? memory : nullptr;
}

std::string configFolder() {
  const char* chosen = secure_getenv("XDG_CONFIG_HOME");
  if (chosen != nullptr && chosen[0] == '/') return chosen;
  const char* home = secure_getenv("HOME");
  if (home == nullptr || home[0] == '\0') throw std::runtime_error("HOME is not set");
  return std::string(home) + "/.config";
}

}  // namespace upstage::platform
