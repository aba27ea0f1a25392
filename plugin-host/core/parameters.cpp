#include "core/parameters.h"

#include <algorithm>
#include <cmath>

namespace upstage {

std::optional<std::size_t> findParameter(std::uint32_t hostId) {
  for (std::size_t index = 0; index < kParameterCount; ++index) {
    if (kParameters[index].hostId == hostId) return index;
  }
  return std::nullopt;
}

double constrain(const Parameter& parameter, double value) {
  if (std::isnan(value)) return parameter.defaultValue;
  return std::clamp(parameter.stepped() ? std::round(value) : value, parameter.min, parameter.max);
}

double toNormalized(const Parameter& parameter, double value) {
  const double plain = constrain(parameter, value);
  if (parameter.logarithmic) return std::log(plain / parameter.min) / std::log(parameter.max / parameter.min);
  return (plain - parameter.min) / (parameter.max - parameter.min);
}

double fromNormalized(const Parameter& parameter, double normalized) {
  if (parameter.stepped()) return constrain(parameter, std::floor(normalized * (parameter.max + 1)));
  const double plain = parameter.logarithmic ? parameter.min * std::pow(parameter.max / parameter.min, normalized)
                                             : parameter.min + (parameter.max - parameter.min) * normalized;
  // Hosts keep normalized values as floats. Rounding brings 0 dB back as 0 dB, and so keeps the fold-down exact.
  const double steps = std::pow(10.0, parameter.decimals + 3);
  return constrain(parameter, std::round(plain * steps) / steps + 0.0);
}

ParameterValues::ParameterValues() {
  for (std::size_t index = 0; index < kParameterCount; ++index) values_[index] = kParameters[index].defaultValue;
}

void ParameterValues::set(std::size_t index, double value) {
  if (std::isnan(value)) return;
  values_[index].store(constrain(kParameters[index], value), std::memory_order_relaxed);
  revision_.fetch_add(1, std::memory_order_release);
}

void ParameterValues::setAll(std::span<const double> values) {
  for (std::size_t index = 0; index < kParameterCount; ++index) set(index, values[index]);
}

}  // namespace upstage
