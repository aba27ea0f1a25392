#include "kernels/kernels.h"

namespace upstage::kernels {

extern const KernelSet kBaseline;
#ifdef __x86_64__
extern const KernelSet kAvx2;
#endif

const KernelSet& baselineSet() { return kBaseline; }

const KernelSet& fastestSet() {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) return kAvx2;
#endif
  return kBaseline;
}

std::size_t elementBytes(char letter) { return letter == 'D' ? sizeof(double) : sizeof(float); }

bool run(const Kernel& kernel, const Argument* arguments) {
  for (std::size_t i = 0; kernel.signature[i] != '\0'; ++i) {
    if (kernel.signature[i] == 'f' && arguments[i].length != arguments[0].length) return false;
  }
  return kernel.unchecked(arguments);
}

}  // namespace upstage::kernels
