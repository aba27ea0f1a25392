// Generic vector kernels, whose twins in dsp-ts/kernels say what each one computes, and the compiled formulas.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace upstage::kernels {

inline constexpr std::size_t kMostArguments = 32;

/// The length of an argument that is a number.
inline constexpr std::size_t kBareNumber = SIZE_MAX;

/// A number, or an array and its length in elements.
struct Argument {
  union {
    double number;
    void* data;
  };
  std::size_t length;
};

struct Kernel {
  const char* name;
  /// A letter for each argument: `n` a number, `F` floats, `f` as many floats as the first argument has,
  /// `x` a number or floats, `D` doubles, `I` 32-bit integers.
  const char* signature;
  /// False if the arguments don't fit together. It never reaches outside the arrays.
  bool (*unchecked)(const Argument*);
};

struct KernelSet {
  const char* instructionSet;
  const Kernel* kernels;
  std::size_t count;
};

/// Those that this processor runs, from SSE2 or NEON to the fastest. Not for the audio thread.
const std::vector<KernelSet>& availableSets();
/// The variable UPSTAGE_KERNELS may name a slower one, so that the benchmark can time it.
const KernelSet& fastestSet();

/// The bytes in one element of an array argument.
std::size_t elementBytes(char letter);

/// False if the arguments' lengths don't fit the kernel.
bool run(const Kernel& kernel, const Argument* arguments);

}  // namespace upstage::kernels
