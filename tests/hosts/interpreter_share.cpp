// For the benchmark: `interpreter-share LAYOUT LATENCY` upmixes noise, and prints the share of the time that is spent
// outside the kernels. A timer's signal looks at a flag that each kernel sets.

#include <sys/time.h>

#include <algorithm>
#include <csignal>
#include <iostream>
#include <random>
#include <string>
#include <utility>

#include "core/parameters.h"
#include "platform/platform.h"
#include "script/processor.h"

namespace {

using namespace upstage;

constexpr double kRateHz = 48000;
constexpr int kLooks = 20000;
constexpr suseconds_t kLookMicroseconds = 101;
constexpr std::size_t kMostKernels = 256;

volatile std::sig_atomic_t inKernel = 0;
volatile std::sig_atomic_t inScript = 0;
volatile std::sig_atomic_t looks = 0;
volatile std::sig_atomic_t looksInKernels = 0;

template <std::size_t kIndex>
bool flagged(const kernels::Argument* arguments) {
  static const auto kernel = kernels::fastestSet().kernels[kIndex].unchecked;
  inKernel = 1;
  const bool fits = kernel(arguments);
  inKernel = 0;
  return fits;
}

template <std::size_t... kIndices>
std::vector<kernels::Kernel> flaggedKernels(std::index_sequence<kIndices...> /*all*/) {
  const std::array wrappers{flagged<kIndices>...};
  const kernels::KernelSet& set = kernels::fastestSet();
  std::vector<kernels::Kernel> list(set.kernels, set.kernels + set.count);
  for (std::size_t i = 0; i < list.size(); ++i) list[i].unchecked = wrappers.at(i);
  return list;
}

const Connection& fromStereoTo(const std::string& layout) {
  for (const Connection& connection : kConnections) {
    if (connection.input == &kStereo && layout == connection.output->name) return connection;
  }
  throw std::runtime_error("there is no layout " + layout);
}

void startLooking() {
  std::signal(SIGALRM, [](int) {
    looks = looks + inScript;
    looksInKernels = looksInKernels + inKernel;
  });
  const itimerval timer{{0, kLookMicroseconds}, {0, kLookMicroseconds}};
  setitimer(ITIMER_REAL, &timer, nullptr);
}

}  // namespace

int main(int count, char** arguments) try {
  if (count != 3) throw std::runtime_error("usage: interpreter-share LAYOUT LATENCY");
  const std::vector<kernels::Kernel> list = flaggedKernels(std::make_index_sequence<kMostKernels>());
  const kernels::KernelSet set{"flagged", list.data(), list.size()};
  script::Processor processor(kRateHz, fromStereoTo(arguments[1]), arguments[2], set);
  std::minstd_rand random;
  std::uniform_real_distribution<float> sample(-0.1F, 0.1F);
  const platform::FlushDenormals flushDenormals;
  startLooking();
  while (looks < kLooks) {
    for (float* input : processor.inputs) std::generate_n(input, processor.blockFrames, [&] { return sample(random); });
    inScript = 1;
    if (!processor.begin(false, processor.blockFrames) || !processor.step(processor.stepCount))
      throw std::runtime_error(processor.lastError());
    inScript = 0;
  }
  std::cout << 1 - static_cast<double>(looksInKernels) / looks << '\n';
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
