// The user's presets: NAME.json in one folder, which the command reads too. Each function throws a cause for the user.
#pragma once

#include <string>
#include <vector>

namespace upstage::editor::presets {

std::string folder();
/// None if the folder doesn't exist yet.
std::vector<std::string> list();
/// The file's bytes, whatever they are: the page decides whether they are a preset.
std::string read(const std::string& name);
/// The file appears whole or not at all.
void write(const std::string& name, const std::string& text, bool replace);
void remove(const std::string& name);

}  // namespace upstage::editor::presets
