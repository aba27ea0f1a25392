#include "core/engine.h"

#include <algorithm>
#include <stdexcept>

namespace upstage {
namespace {

/// Any size would do: without a script, blocks add no latency.
constexpr std::size_t kDryBlockFrames = 1024;

}  // namespace

Engine::Engine(double sampleRateHz, const Layout& layout, std::size_t inputChannels, const ParameterValues& values)
    : values_(values), outputChannels_(layout.channels), blockFrames_(kDryBlockFrames) {
  try {
    auto script = std::make_unique<script::Processor>(sampleRateHz, layout.name, inputChannels, layout.channels);
    if (script->parameters.size() != kParameterCount) throw std::runtime_error("it has another parameter table");
    blockFrames_ = script->blockFrames;
    script_ = std::move(script);
  } catch (const std::exception& error) {
    startError_ = error.what();
    fault_ = startError_.c_str();
  }
  dry_.assign(inputChannels, DryDelay(latencyFrames(), blockFrames_));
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

std::size_t Engine::exchange(const Audio& audio, std::size_t start) {
  const std::size_t frames = std::min(audio.frames - start, blockFrames_ - filledFrames_);
  const bool running = fault() == nullptr;

  // Every input is read before any output is written, because they may share memory.
  for (std::size_t channel = 0; channel < dry_.size(); ++channel) {
    const float* input = audio.inputs[channel] != nullptr ? audio.inputs[channel] + start : nullptr;
    dry_[channel].write(input, frames);
    if (running) copyOrSilence(script_->inputs[channel] + filledFrames_, input, frames);
  }
  for (std::size_t channel = 0; channel < outputChannels_; ++channel) {
    if (audio.outputs[channel] == nullptr) continue;
    float* output = audio.outputs[channel] + start;
    if (!running && channel < dry_.size()) {
      dry_[channel].read(output, frames);
    } else {
      copyOrSilence(output, running ? script_->outputs[channel] + filledFrames_ : nullptr, frames);
    }
  }

  filledFrames_ = (filledFrames_ + frames) % blockFrames_;
  if (running && filledFrames_ == 0) {
    if (!script_->process(parametersChanged_)) fault_ = script_->lastError();
    parametersChanged_ = false;
  }
  return frames;
}

}  // namespace upstage
