#include "playback.h"

#include <filesystem>
#include <fstream>
#include <sstream>
#include <thread>

namespace {

std::vector<float*> channelsIn(float* samples, std::size_t count, std::size_t frames) {
  std::vector<float*> channels(count);
  for (std::size_t i = 0; i < count; ++i) channels[i] = samples + i * frames;
  return channels;
}

std::vector<float*> advanced(std::vector<float*> channels, std::size_t frames) {
  for (float*& channel : channels) channel += frames;
  return channels;
}

std::filesystem::path pathOf(const std::string& text) { return std::u8string(text.begin(), text.end()); }

}  // namespace

std::string readFile(const std::string& path) {
  std::ostringstream bytes;
  bytes << std::ifstream(pathOf(path), std::ios::binary).rdbuf();
  return std::move(bytes).str();
}

Playback::Playback(Driver& driver, const Json& request)
    : driver_(driver),
      file_(request["file"]),
      frames_(request["frames"]),
      sizes_(request["blocks"].get<std::vector<std::uint32_t>>()),
      loops_(request["loops"]),
      paceHz_(request["paceHz"]),
      awake_(request["awake"]),
      resetFirst_(request["resetFirst"]),
      changeThreads_(request["changeThreads"]),
      timed_(request["timed"]),
      points_(request["points"]),
      flagged_(request["flagged"]) {
  for (const Json& change : request["changes"]) changes_.push_back({change[0], change[1], change[2]});
  for (const Json& locate : request["transport"]) {
    const auto loop = locate.contains("loopStart") ? std::optional<double>(locate["loopStart"]) : std::nullopt;
    locates_.push_back({locate["frame"], locate.value("playing", true), locate["seconds"], loop});
  }
  const std::size_t inputCount = driver.bus(true).size();
  const std::size_t outputCount = driver.bus(false).size();
  // The outputs start out dirty, as a host's may.
  output_.assign(frames_ * outputCount, 0.5F);
  separateInput_.resize(frames_ * inputCount);
  float* input = request["inPlace"] ? output_.data() : separateInput_.data();
  readFile(file_).copy(reinterpret_cast<char*>(input), separateInput_.size() * sizeof(float));
  inputs_ = channelsIn(input, inputCount, frames_);
  outputs_ = channelsIn(output_.data(), outputCount, frames_);
  audio_ = std::async(std::launch::async, [this] { run(); });
}

bool Playback::endsWithin(std::chrono::milliseconds time) {
  endWanted_ = true;
  return audio_.wait_for(time) == std::future_status::ready;
}

Json Playback::result() {
  audio_.get();
  std::ofstream(pathOf(file_), std::ios::binary)
      .write(reinterpret_cast<char*>(output_.data()), static_cast<std::streamsize>(output_.size() * sizeof(float)));
  return {{"channels", outputs_.size()},    {"heapCalls", total_.heapCalls},
          {"seconds", total_.seconds},      {"blocks", calls_},
          {"blockSeconds", blockSeconds_},  {"realTime", realTime_},
          {"silentOutputs", silentOutputs_}};
}

void Playback::run() {
  realTime_ = timed_ && paceHz_ > 0 && !awake_ && takeRealTimePriority();
  if (resetFirst_) total_.heapCalls += driver_.reset().heapCalls;
  began_ = std::chrono::steady_clock::now();
  for (std::size_t loop = 1; loops_ > 0 ? loop <= loops_ : loop == 1 || !endWanted_; ++loop) {
    nextChange_ = 0;
    while (playedFrames_ < loop * frames_) {
      if (changeThreads_ && calls_ % 2 == 1) {
        std::thread([this] { playBlock(); }).join();
      } else {
        playBlock();
      }
      keepPace();
    }
  }
}

void Playback::playBlock() {
  const auto start = static_cast<std::uint32_t>(playedFrames_ % frames_);
  std::vector<float*> inputs = advanced(inputs_, start);
  std::vector<float*> outputs = advanced(outputs_, start);
  Block block{inputs, outputs, std::min<std::uint32_t>(sizes_[calls_++ % sizes_.size()], frames_ - start), {}, points_};
  for (; nextChange_ < changes_.size() && changes_[nextChange_].frame < start + block.frames; ++nextChange_) {
    block.changes.emplace_back(changes_[nextChange_]).frame -= start;
  }
  block.transport = transportIn(start, block.frames);
  const Cost cost = driver_.process(block);
  total_.heapCalls += cost.heapCalls;
  total_.seconds += cost.seconds;
  if (timed_) blockSeconds_.push_back(cost.seconds);
  if (flagged_) silentOutputs_.push_back(driver_.silentOutputs);
  playedFrames_ += block.frames;
}

std::vector<Locate> Playback::transportIn(std::uint32_t start, std::uint32_t frames) const {
  std::vector<Locate> transport;
  for (Locate locate : locates_) {
    if (locate.frame >= start + frames) break;
    if (locate.frame <= start) transport.clear();
    const std::uint32_t at = std::max(locate.frame, start);
    if (locate.playing) locate.seconds += (at - locate.frame) / driver_.activeRateHz;
    locate.frame = at - start;
    transport.push_back(locate);
  }
  return transport;
}

void Playback::keepPace() const {
  if (paceHz_ == 0) return;
  const auto turn = began_ + std::chrono::duration<double>(static_cast<double>(playedFrames_) / paceHz_);
  while (awake_ && std::chrono::steady_clock::now() < turn) {
  }
  std::this_thread::sleep_until(turn);
}
