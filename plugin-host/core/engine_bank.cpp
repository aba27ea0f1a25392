#include "core/engine_bank.h"

#include <algorithm>

namespace upstage {
namespace {

constexpr double kFadeSeconds = 0.01;

unsigned bitOf(std::size_t latency) { return 1U << latency; }

}  // namespace

EngineBank::EngineBank(double sampleRateHz, const Connection& connection, const ParameterValues& values,
                       MeterFeed& meters)
    : sampleRateHz_(sampleRateHz),
      connection_(connection),
      values_(values),
      meters_(meters),
      fadeFrames_(sampleRateHz > 0 && sampleRateHz < INT32_MAX
                      ? 1 + static_cast<std::ptrdiff_t>(sampleRateHz * kFadeSeconds)
                      : 1),
      level_(fadeFrames_) {
  const auto latency = static_cast<std::uint8_t>(values.latency());
  roles_ = Roles{.built = 0, .chosen = latency, .playing = latency};
  build(latency);
}

template <class Change>
void EngineBank::update(Change change) {
  for (Roles before = roles_;;) {
    Roles after = before;
    change(after);
    if (roles_.compare_exchange_weak(before, after)) return;
  }
}

unsigned EngineBank::spareIn(Roles roles, std::size_t wanted) const {
  // The cause of a fault lies in its engine, and is read until the end.
  if (fault() != nullptr) return 0;
  return roles.built & ~(bitOf(roles.chosen) | bitOf(roles.playing) | bitOf(wanted));
}

void EngineBank::prepare() {
  const std::scoped_lock lock(preparing_);
  const std::size_t wanted = values_.latency();
  unsigned spare = 0;
  update([&](Roles& roles) {
    spare = spareIn(roles, wanted);
    roles.built &= ~spare;
  });
  for (std::size_t latency = 0; latency < kLatencyCount; ++latency) {
    if ((spare & bitOf(latency)) != 0) engines_[latency].reset();
  }
  if (!engines_[wanted]) build(wanted);
}

void EngineBank::build(std::size_t latency) {
  engines_[latency] = std::make_unique<Engine>(sampleRateHz_, connection_, latency, values_, &meters_);
  if (!std::exchange(timed_[latency], true)) timings_[latency] = engines_[latency]->timing();
  noteFault(*engines_[latency]);
  update([&](Roles& roles) { roles.built |= bitOf(latency); });
}

void EngineBank::choose(std::size_t latency) {
  update([&](Roles& roles) {
    if ((roles.built & bitOf(latency)) != 0) roles.chosen = static_cast<std::uint8_t>(latency);
  });
}

void EngineBank::playChosen() {
  update([](Roles& roles) { roles.playing = roles.chosen; });
}

void EngineBank::noteFault(const Engine& engine) {
  if (engine.fault() != nullptr && fault() == nullptr) fault_ = engine.fault();
}

void EngineBank::reset() noexcept {
  playChosen();
  level_ = fadeFrames_;
  playing().reset();
  noteFault(playing());
}

void EngineBank::changeOver(const Audio& audio) {
  const Roles roles = roles_;
  const std::ptrdiff_t step = roles.chosen == roles.playing ? 1 : -1;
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
  level_ = -static_cast<std::ptrdiff_t>(playing().latencyFrames());
}

}  // namespace upstage
