// Compiled once for each instruction set.

#include "formulas.h"
#include "kernels/biquads.h"
#include "kernels/copy.h"
#include "kernels/envelope.h"
#include "kernels/fft.h"
#include "kernels/knots.h"
#include "kernels/matrix.h"
#include "kernels/peak.h"
#include "kernels/products.h"
#include "kernels/slices.h"
#include "kernels/staircase.h"
#include "kernels/symmetric.h"

namespace upstage::kernels {

namespace UPSTAGE_KERNEL_NAMESPACE {

constexpr Kernel kKernels[] = {
    kTransforms[0],
    kTransforms[1],
    kTransforms[2],
    {"copy", "FnFxn", copy},
    {"slide", "FFI", slide},
    {"interpolate", "FFI", interpolate},
    {"pool", "FFI", pool},
    {"staircase", "FFI", staircase},
    {"peak", "FnFnn", peak},
    {"slicePeaks", "FFI", slicePeaks},
    {"sliceSums", "DFI", sliceSums},
    kConvolve,
    kConvolveSymmetric,
    kMatrixProduct,
    kByteMatrixProduct,
    {"biquads", "FfDDI", biquads},
    {"envelope", "FfDnnI", envelope},
    UPSTAGE_FORMULA_KERNELS,
};

constexpr KernelSet kSet{kInstructionSet, kKernels, sizeof kKernels / sizeof *kKernels};

}  // namespace UPSTAGE_KERNEL_NAMESPACE

extern const KernelSet UPSTAGE_KERNEL_SET = UPSTAGE_KERNEL_NAMESPACE::kSet;

}  // namespace upstage::kernels
