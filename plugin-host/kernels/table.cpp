// Compiled once for each instruction set.

#include "kernels/biquads.h"
#include "kernels/copy.h"
#include "kernels/elementwise.h"
#include "kernels/fft.h"
#include "kernels/knots.h"

namespace upstage::kernels {

namespace UPSTAGE_KERNEL_NAMESPACE {

constexpr Kernel kKernels[] = {
    {"add", "Fff", add},
    {"subtract", "Fff", subtract},
    {"multiply", "Fff", multiply},
    {"divide", "Fff", divide},
    {"maximum", "Fff", maximum},
    {"squareRoot", "Ff", squareRoot},
    {"clamp", "Ffnn", clamp},
    {"scale", "Ffnn", scale},
    {"mix", "Ffnfn", mix},
    {"multiplyAdd", "Ffff", multiplyAdd},
    {"sumProducts", "Fffff", sumProducts},
    {"complexMultiply", "Ffffff", complexMultiply},
    {"ramp", "Ffnn", ramp},
    {"crossfade", "Fffnn", crossfade},
    {"keepWithin", "Ffnn", keepWithin},
    {"copy", "FnFnn", copy},
    {"interpolate", "FFI", interpolate},
    {"pool", "FFI", pool},
    {"biquads", "FfDD", biquads},
    {"planFft", "F", planFft},
    {"fft", "FFFF", fft},
    {"inverseFft", "FFFF", inverseFft},
};

constexpr KernelSet kSet{kInstructionSet, kKernels, sizeof kKernels / sizeof *kKernels};

}  // namespace UPSTAGE_KERNEL_NAMESPACE

extern const KernelSet UPSTAGE_KERNEL_SET = UPSTAGE_KERNEL_NAMESPACE::kSet;

}  // namespace upstage::kernels
