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
    script_ = std::move(script);
  } catch (const std::exception& error) {
    startError_ = error.what();
    fault_ = startError_.c_str();
  }
  dry_.assign(connection.input->channels, DryDelay(latencyFrames(), blockFrames_));
}

void Engine::reset() noexcept {
  filledFrames_ = 0;
  for (DryDelay& channel : dry_) channel.clear();
  if (fault() != nullptr) return;
  for (float* output : script_->outputs) std::fill_n(output, blockFrames_, 0.0F);
  if (!script_->reset()) fault_ = script_->lastError();
}

void Engine::readParameters() {
  const std::uint32_t revision = values_.revision();
  if (fault() != nullptr || revision == seenRevision_) return;
  seenRevision_ = revision;
  parametersChanged_ = true;
  for (std::size_t index = 0; index < kParameterCount; ++index) script_->parameters[index] = values_.get(index);
}

void Engine::switchMeters() {
  const bool wanted = meters_ != nullptr && meters_->wanted.load(std::memory_order_relaxed);
  if (fault() != nullptr || std::exchange(metering_, wanted) == wanted) return;
  if (!script_->setMetering(wanted)) fault_ = script_->lastError();
}

std::size_t Engine::exchange(const Audio& audio, std::size_t start) {
  const std::size_t frames = std::min(audio.frames - start, blockFrames_ - filledFrames_);
  const bool running = fault() == nullptr;

  // Every input is read before any output is written, because they may share memory.
  for (std::size_t channel = 0; channel < dry_.size(); ++channel) {
    const float* input = audio.inputs[channel] != nullptr ? audio.inputs[channel] + start : nullptr;
    dry_[channel].write(input, frames);
    if (running) copyOrSilence(script_->inputs[channel] + filledFrames_, input, frames);
  }
  const std::size_t filled = filledFrames_ + frames;
  if (running && !script_->wholeBlocks) runScript(filled);
  giveOutput(audio, start, frames);
  if (running && script_->wholeBlocks && filled == blockFrames_) runScript(filled);
  filledFrames_ = filled % blockFrames_;
  return frames;
}

void Engine::runScript(std::size_t filledFrames) {
  if (!script_->process(std::exchange(parametersChanged_, false), filledFrames)) fault_ = script_->lastError();
  if (metering_ && script_->meterFrame->front() > 0) meters_->frames.push(*script_->meterFrame);
}

void Engine::giveOutput(const Audio& audio, std::size_t start, std::size_t frames) const {
  const bool running = fault() == nullptr;
  for (std::size_t channel = 0; channel < connection_.output->channels; ++channel) {
    if (audio.outputs[channel] == nullptr) continue;
    copyOrSilence(audio.outputs[channel] + start, running ? script_->outputs[channel] + filledFrames_ : nullptr,
                  frames);
  }
  if (running) return;
  for (const auto& [from, to, gain] : connection_.dryRoutes) {
    if (audio.outputs[to] != nullptr) dry_[from].addTo(audio.outputs[to] + start, frames, gain);
  }
}

}  // namespace upstage
