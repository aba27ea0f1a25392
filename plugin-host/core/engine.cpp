#include "core/engine.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace upstage {
namespace {

/// Any size would do: without a script, blocks add no latency.
constexpr std::size_t kDryBlockFrames = 1024;

}  // namespace

Engine::Engine(double sampleRateHz, const Connection& connection, std::size_t latency, const ParameterValues& values,
               MeterFeed* meters)
    : values_(values), connection_(connection), meters_(meters), blockFrames_(kDryBlockFrames) {
  try {
    auto script =
        std::make_unique<script::Processor>(sampleRateHz, connection, kParameters[kLatencyIndex].options[latency]);
    if (script->parameters.size() != kParameterCount) throw std::runtime_error("it has another parameter table");
    blockFrames_ = script->blockFrames;
    slackFrames_ = script->slackFrames;
    stepsDone_ = script->stepCount;
    script_ = std::move(script);
  } catch (const std::exception& error) {
    startError_ = error.what();
    fault_ = startError_.c_str();
  }
  held_.resize(connection.output->channels * slackFrames_);
  const std::size_t mostFramesAtOnce = std::max(slackFrames_, blockFrames_ - slackFrames_);
  dry_.assign(connection.input->channels, DryDelay(timing().latencyFrames(true), mostFramesAtOnce));
}

Engine::Timing Engine::timing() const {
  if (!script_) return {};
  const std::size_t gathering = script_->wholeBlocks ? blockFrames_ + slackFrames_ : 0;
  return {script_->latencyFrames + gathering, script_->lookAheadFrames, script_->tailFrames};
}

void Engine::reset() noexcept {
  filledFrames_ = 0;
  for (DryDelay& channel : dry_) channel.clear();
  if (fault() != nullptr) return;
  stepsDone_ = script_->stepCount;
  std::fill(held_.begin(), held_.end(), 0.0F);
  for (float* output : script_->outputs) std::fill_n(output, blockFrames_, 0.0F);
  if (!script_->reset()) fault_ = script_->lastError();
}

void Engine::readParameters() {
  const std::uint32_t revision = values_.revision();
  if (fault() != nullptr || revision == seenRevision_) return;
  seenRevision_ = revision;
  double& from = script_->changedSpan[0];
  double& to = script_->changedSpan[1];
  // A reset can leave earlier changes unread.
  if (!std::exchange(parametersChanged_, true)) {
    from = kParameterCount;
    to = 0;
  }
  for (std::size_t index = 0; index < kParameterCount; ++index) {
    const double value = values_.get(index);
    if (std::exchange(script_->parameters[index], value) == value) continue;
    from = std::min(from, static_cast<double>(index));
    to = std::max(to, static_cast<double>(index + 1));
  }
}

void Engine::switchMeters() {
  const bool wanted = meters_ != nullptr && meters_->wanted.load(std::memory_order_relaxed);
  if (fault() != nullptr || std::exchange(metering_, wanted) == wanted) return;
  if (!script_->setMetering(wanted)) fault_ = script_->lastError();
}

void Engine::announceProgramme() {
  if (fault() != nullptr || !std::exchange(programmeDue_, false)) return;
  if (!script_->startProgramme()) fault_ = script_->lastError();
}

std::size_t Engine::exchange(const Audio& audio, std::size_t start) {
  const bool inSlack = filledFrames_ < slackFrames_;
  const std::size_t frames = std::min(audio.frames - start, (inSlack ? slackFrames_ : blockFrames_) - filledFrames_);
  const bool running = fault() == nullptr;

  // Every input is read before any output is written, because they may share memory.
  for (std::size_t channel = 0; channel < dry_.size(); ++channel) {
    const float* input = audio.inputs[channel] != nullptr ? audio.inputs[channel] + start : nullptr;
    dry_[channel].write(input, frames);
    if (running) copyOrSilence(script_->inputs[channel] + filledFrames_, input, frames);
  }
  const std::size_t filled = filledFrames_ + frames;
  if (running && !script_->wholeBlocks) {
    begin(filled);
    stepUpTo(script_->stepCount);
  } else if (running && inSlack) {
    stepUpTo(script_->stepCount * filled / slackFrames_);
  }
  giveOutput(audio, start, frames);
  if (running && script_->wholeBlocks && filled == blockFrames_) {
    holdOutput();
    begin(filled);
  }
  filledFrames_ = filled % blockFrames_;
  return frames;
}

void Engine::begin(std::size_t filledFrames) {
  stepsDone_ = 0;
  if (!script_->begin(std::exchange(parametersChanged_, false), filledFrames)) fault_ = script_->lastError();
}

void Engine::stepUpTo(std::size_t count) {
  if (fault() != nullptr || count <= stepsDone_) return;
  stepsDone_ = count;
  if (!script_->step(count)) fault_ = script_->lastError();
  if (count == script_->stepCount && metering_ && script_->meterFrame->front() > 0) {
    meters_->frames.push(*script_->meterFrame);
  }
}

void Engine::holdOutput() {
  float* held = held_.data();
  for (const float* output : script_->outputs)
    held = std::copy_n(output + blockFrames_ - slackFrames_, slackFrames_, held);
}

const float* Engine::outputOf(std::size_t channel) const {
  if (filledFrames_ < slackFrames_) return held_.data() + channel * slackFrames_ + filledFrames_;
  return script_->outputs[channel] + (filledFrames_ - slackFrames_);
}

void Engine::giveOutput(const Audio& audio, std::size_t start, std::size_t frames) const {
  const bool running = fault() == nullptr;
  for (std::size_t channel = 0; channel < connection_.output->channels; ++channel) {
    if (audio.outputs[channel] == nullptr) continue;
    copyOrSilence(audio.outputs[channel] + start, running ? outputOf(channel) : nullptr, frames);
  }
  if (running) return;
  for (const auto& [from, to, gain] : connection_.dryRoutes) {
    if (audio.outputs[to] != nullptr) dry_[from].addTo(audio.outputs[to] + start, frames, latencyFrames(), gain);
  }
}

}  // namespace upstage
