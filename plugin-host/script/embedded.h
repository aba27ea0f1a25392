#pragma once

#include <string_view>

namespace upstage::script {

/// The bundle of dsp-ts/script.ts, followed by a null character. The build generates its definition.
std::string_view embedded();

/// The script's constant arrays (bundle/embedded-data.ts). Every runtime reads this one copy, and none may write to it.
std::string_view embeddedData();

/// The global that holds the bundle's exports.
inline constexpr char kExports[] = "upstage";

}  // namespace upstage::script
