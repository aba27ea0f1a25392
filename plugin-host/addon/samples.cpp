// PCM conversion for the bounce.

#include <algorithm>
#include <bit>
#include <cstring>

#include "addon/addon.h"

#ifdef __x86_64__
#include <emmintrin.h>
#else
#include <arm_neon.h>
#endif

namespace upstage::addon {
namespace {

static_assert(std::endian::native == std::endian::little);

constexpr std::size_t kLanes = 4;
using Floats = float __attribute__((vector_size(kLanes * sizeof(float))));
using Words = std::int32_t __attribute__((vector_size(kLanes * sizeof(float))));

/// Frames converted at a time, so that the interleaved bytes stay in the first cache while each channel is added.
constexpr std::size_t kTileFrames = 256;

Words roundToEven(Floats samples) {
#ifdef __x86_64__
  return std::bit_cast<Words>(_mm_cvtps_epi32(samples));
#else
  return vcvtnq_s32_f32(samples);
#endif
}

template <std::size_t kBytes, bool kFloat>
struct Codec {
  static constexpr float kFullScale = static_cast<float>(std::uint32_t{1} << (8 * kBytes - 1));
  static constexpr float kLargest = kFullScale - std::max(1.0F, kFullScale / 0x1p24F);

  static void read(const Channels& channels, const std::uint8_t* bytes) {
    for (std::size_t frame = 0; frame < channels.frames; ++frame) {
      for (float* channel : channels.samples) {
        std::uint32_t word = 0;
        for (std::size_t byte = 0; byte < kBytes; ++byte) word |= std::uint32_t{*bytes++} << 8 * (4 - kBytes + byte);
        channel[frame] =
            kFloat ? std::bit_cast<float>(word) : static_cast<float>(static_cast<std::int32_t>(word)) * 0x1p-31F;
      }
    }
  }

  /// Writes up to one vector of a channel, and returns its magnitudes.
  static Floats writeSome(std::uint8_t* to, std::size_t stride, const float* from, std::size_t count) {
    Floats samples{};
    std::memcpy(&samples, from, count * sizeof(float));
    Floats scaled = samples * kFullScale;
    scaled = scaled > -kFullScale ? scaled : -kFullScale;
    const Words words = kFloat ? std::bit_cast<Words>(samples) : roundToEven(scaled < kLargest ? scaled : kLargest);
    for (std::size_t lane = 0; lane < count; ++lane) {
      const std::int32_t word = words[lane];
      std::uint8_t* sample = to + lane * stride;
      std::memcpy(sample, &word, kBytes == 3 ? 2 : kBytes);
      if constexpr (kBytes == 3) sample[2] = static_cast<std::uint8_t>(word >> 16);
    }
    return samples > -samples ? samples : -samples;
  }

  static float write(std::uint8_t* bytes, const Channels& channels) {
    const std::size_t stride = channels.samples.size() * kBytes;
    Floats peaks{};
    for (std::size_t start = 0; start < channels.frames; start += kTileFrames) {
      const std::size_t end = std::min(start + kTileFrames, channels.frames);
      std::uint8_t* first = bytes;
      for (const float* channel : channels.samples) {
        for (std::size_t frame = start; frame < end; frame += kLanes) {
          std::uint8_t* to = first + frame * stride;
          const Floats magnitudes = frame + kLanes <= end ? writeSome(to, stride, channel + frame, kLanes)
                                                          : writeSome(to, stride, channel + frame, end - frame);
          peaks = magnitudes > peaks ? magnitudes : peaks;
        }
        first += kBytes;
      }
    }
    return std::max({peaks[0], peaks[1], peaks[2], peaks[3]});
  }
};

/// Calls `action(codec, bytes)` with the codec for an encoding, once the bytes are known to fit the channels.
template <class Action>
auto withCodec(const Napi::Value& encoding, const Napi::Value& byteArray, const Channels& channels, Action action) {
  const auto fields = encoding.As<Napi::Object>();
  const std::uint32_t width = fields.Get("bytes").As<Napi::Number>();
  const auto bytes = elementsOf<std::uint8_t>(byteArray, napi_uint8_array);
  if (width < 2 || width > 4 || bytes.size() != channels.frames * channels.samples.size() * width) {
    throw Napi::RangeError::New(encoding.Env(), "the bytes don't fit the channels");
  }
  if (width == 2) return action(Codec<2, false>{}, bytes.data());
  if (width == 3) return action(Codec<3, false>{}, bytes.data());
  if (fields.Get("float").As<Napi::Boolean>()) return action(Codec<4, true>{}, bytes.data());
  return action(Codec<4, false>{}, bytes.data());
}

}  // namespace

void deinterleave(const Napi::CallbackInfo& call) {
  const Channels channels(call[0]);
  withCodec(call[2], call[1], channels, [&](auto codec, std::uint8_t* bytes) { codec.read(channels, bytes); });
}

Napi::Value interleave(const Napi::CallbackInfo& call) {
  const Channels channels(call[1]);
  const auto write = [&](auto codec, std::uint8_t* bytes) { return codec.write(bytes, channels); };
  return Napi::Number::New(call.Env(), withCodec(call[2], call[0], channels, write));
}

}  // namespace upstage::addon
