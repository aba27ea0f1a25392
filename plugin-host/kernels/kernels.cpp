#include "kernels/kernels.h"

#include <algorithm>
#include <cstdlib>
#include <span>
#include <string_view>

namespace upstage::kernels {

extern const KernelSet kBaseline;
#ifdef __x86_64__
extern const KernelSet kAvx2;
extern const KernelSet kAvx512;

namespace {

/// The kernels of `set`, with those that `wider` has in their place.
std::vector<Kernel> overlaid(const KernelSet& set, const KernelSet& wider) {
  std::vector<Kernel> all(set.kernels, set.kernels + set.count);
  for (const Kernel& kernel : std::span(wider.kernels, wider.count)) {
    std::ranges::replace_if(
        all, [&](const Kernel& other) { return std::string_view(other.name) == kernel.name; }, kernel);
  }
  return all;
}

}  // namespace
#endif

const std::vector<KernelSet>& availableSets() {
  static const std::vector<KernelSet> sets = [] {
    std::vector<KernelSet> found{kBaseline};
#ifdef __x86_64__
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma")) return found;
    found.push_back(kAvx2);
    // Processors from before VBMI lower their clock for AVX-512, which would slow the host's other plugins.
    if (!__builtin_cpu_supports("avx512f") || !__builtin_cpu_supports("avx512vbmi")) return found;
    static const std::vector<Kernel> wide = overlaid(kAvx2, kAvx512);
    found.push_back({kAvx512.instructionSet, wide.data(), wide.size()});
#endif
    return found;
  }();
  return sets;
}

const KernelSet& fastestSet() {
  static const char* const wanted = std::getenv("UPSTAGE_KERNELS");  // NOLINT(concurrency-mt-unsafe): it is read once.
  static const KernelSet& fastest = *std::find_if(availableSets().begin(), availableSets().end() - 1, [](auto& set) {
    return wanted != nullptr && std::string_view(wanted) == set.instructionSet;
  });
  return fastest;
}

std::size_t elementBytes(char letter) { return letter == 'D' ? sizeof(double) : sizeof(float); }

bool run(const Kernel& kernel, const Argument* arguments) {
  for (std::size_t i = 0; kernel.signature[i] != '\0'; ++i) {
    if (kernel.signature[i] == 'f' && arguments[i].length != arguments[0].length) return false;
  }
  return kernel.unchecked(arguments);
}

}  // namespace upstage::kernels
