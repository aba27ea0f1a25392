#include "core/engine_bank.h"

#include <algorithm>

namespace upstage {
namespace {

constexpr double kFadeSeconds = 0.01;

}  // namespace

EngineBank::EngineBank(double sampleRateHz, const Connection& connection, const ParameterValues& values,
                       MeterFeed& meters, LatencyChange change)
    : chosen_(values.latency()),
      playing_(chosen_),
      fadeFrames_(sampleRateHz > 0 && sampleRateHz < INT32_MAX
                      ? 1 + static_cast<std::ptrdiff_t>(sampleRateHz * kFadeSeconds)
                      : 1),
      level_(fadeFrames_) {
  for (std::size_t latency = 0; latency < kLatencyCount; ++latency) {
    if (latency != playing_ && change == LatencyChange::onActivation) continue;
    engines_[latency] = std::make_unique<Engine>(sampleRateHz, connection, latency, values, &meters);
  }
}

void EngineBank::choose(std::size_t latency) {
  if (engines_[latency]) chosen_ = latency;
}

const char* EngineBank::fault() const {
  for (const auto& engine : engines_) {
    if (engine && engine->fault() != nullptr) return engine->fault();
  }
  return nullptr;
}

void EngineBank::reset() noexcept {
  playing_ = chosen_;
  level_ = fadeFrames_;
  engines_[playing_]->reset();
}

void EngineBank::changeOver(const Audio& audio) {
  const std::ptrdiff_t step = chosen_ == playing_ ? 1 : -1;
  if (step > 0 && level_ == fadeFrames_) return;
  const auto levelAfter = [&](std::size_t frames) {
    return std::min(level_ + step * static_cast<std::ptrdiff_t>(frames), fadeFrames_);
  };
  for (float* output : audio.outputs) {
    for (std::size_t frame = 0; output != nullptr && frame < audio.frames; ++frame) {
      output[frame] *= std::max(0.0F, static_cast<float>(levelAfter(frame + 1)) / static_cast<float>(fadeFrames_));
    }
  }
  level_ = levelAfter(audio.frames);
  if (step > 0 || level_ > 0) return;
  reset();
  level_ = -static_cast<std::ptrdiff_t>(engines_[playing_]->latencyFrames());
}

}  // namespace upstage
