#pragma once

#include <string_view>

namespace upstage::script {

/// The bundle of dsp-ts/script.ts, followed by a null character. The build generates its definition.
std::string_view embedded();

/// The global that holds the bundle's exports.
inline constexpr char kExports[] = "upstage";

}  // namespace upstage::script
