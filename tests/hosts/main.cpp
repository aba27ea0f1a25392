// A plugin host for the tests: `test-host clap|vst3 BINARY`. It answers each line of JSON with another,
// for the plugin instance that the line names. tests/support/host.ts is its other end.

#include <langinfo.h>
#include <poll.h>

#include <clocale>
#include <fstream>
#include <future>
#include <iostream>
#include <map>
#include <thread>
#include <utility>

#include "driver.h"

namespace {

constexpr std::uint32_t kMostFrames = 16384;
constexpr int kTickMs = 16;

using Drivers = std::map<int, std::unique_ptr<Driver>>;

void serveEditor(Driver& driver) {
  if (!driver.view) return;
  if (driver.timers > 0) driver.view->tick();
  driver.view->window->noteKeys(driver.notices);
}

/// The other end waits for each reply, so no request can be left in the stream's buffer.
void waitForRequest(const Drivers& drivers) {
  for (pollfd input{0, POLLIN, 0}; poll(&input, 1, kTickMs) == 0;) {
    for (const auto& [instance, driver] : drivers) serveEditor(*driver);
  }
}

Json openEditor(Driver& driver, const Json& request) {
  std::unique_ptr<View> view = driver.createView();
  view->setScale(request["scale"]);
  view->window = std::make_unique<HostWindow>(request["left"], view->size());
  driver.view = std::move(view);
  driver.view->open();
  return driver.view->window->id;
}

std::string readFile(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  return {std::istreambuf_iterator<char>(file), {}};
}

/// Plays a file of planar floats through the plugin, never on the main thread, and writes the result over it.
/// `pauseMs` after each block makes it take real time.
Json play(Driver& driver, const Json& request) {
  const std::size_t frames = request["frames"];
  const std::size_t inputCount = driver.bus(true).size();
  const std::size_t outputCount = driver.bus(false).size();
  const std::vector<std::uint32_t> sizes = request["blocks"];
  // The outputs start out dirty, as a host's may.
  std::vector<float> output(frames * outputCount, 0.5F);
  std::vector<float> separate(frames * inputCount);
  float* input = request["inPlace"] ? output.data() : separate.data();
  readFile(request["file"]).copy(reinterpret_cast<char*>(input), separate.size() * sizeof(float));

  const std::chrono::milliseconds pause(request["pauseMs"].get<int>());
  std::size_t start = 0;
  std::size_t calls = 0;
  std::size_t heapCalls = 0;
  auto change = request["changes"].begin();
  const auto playBlock = [&] {
    std::vector<float*> inputs(inputCount);
    std::vector<float*> outputs(outputCount);
    for (std::size_t i = 0; i < inputCount; ++i) inputs[i] = input + i * frames + start;
    for (std::size_t i = 0; i < outputCount; ++i) outputs[i] = output.data() + i * frames + start;
    Block block{inputs, outputs, std::min<std::uint32_t>(sizes[calls++ % sizes.size()], frames - start), {}};
    for (; change != request["changes"].end() && (*change)[0] < start + block.frames; ++change) {
      block.changes.push_back(
          {(*change)[0].get<std::uint32_t>() - static_cast<std::uint32_t>(start), (*change)[1], (*change)[2]});
    }
    heapCalls += driver.process(block);
    start += block.frames;
    std::this_thread::sleep_for(pause);
  };
  auto audio = std::async(std::launch::async, [&] {
    if (request["resetFirst"]) heapCalls += driver.reset();
    while (start < frames) {
      playBlock();
      if (request["changeThreads"] && start < frames) std::thread(playBlock).join();
    }
  });
  while (audio.wait_for(std::chrono::milliseconds(kTickMs)) != std::future_status::ready) serveEditor(driver);
  audio.get();

  std::ofstream(request["file"].get<std::string>(), std::ios::binary)
      .write(reinterpret_cast<char*>(output.data()), static_cast<std::streamsize>(output.size() * sizeof(float)));
  return {{"channels", outputCount}, {"heapCalls", heapCalls}};
}

template <class Value>
Json orNull(const std::optional<Value>& value) {
  return value ? Json(*value) : Json();
}

Json answer(Driver& driver, const Json& request) {
  const std::string action = request["action"];
  if (action == "list") return driver.list();
  if (action == "setBuses") return driver.setBuses(request["input"], request["output"]);
  if (action == "buses") return {{"input", driver.bus(true)}, {"output", driver.bus(false)}};
  if (action == "activate") return driver.activate(request["rate"], kMostFrames);
  if (action == "timing") return driver.timing();
  if (action == "play") return play(driver, request);
  if (action == "openEditor") return openEditor(driver, request);
  if (action == "editorSize") return {driver.view->size().width, driver.view->size().height};
  if (action == "timers") return driver.timers;
  if (action == "parameters") return driver.parameters();
  if (action == "toText") return orNull(driver.toText(request["id"], request["value"]));
  if (action == "fromText") return orNull(driver.fromText(request["id"], request["text"]));
  if (action == "decimalPoint") return nl_langinfo(RADIXCHAR);  // NOLINT(concurrency-mt-unsafe): no other thread runs.
  if (action == "save") {
    SlowStream stream{"", request["chunkBytes"]};
    return driver.save(stream) ? Json(stream.bytes) : Json();
  }
  if (action == "load") {
    SlowStream stream{readFile(request["file"]), request["chunkBytes"]};
    return driver.load(stream);
  }
  if (action == "create") {
    driver.create(request["index"]);
  } else if (action == "deactivate") {
    driver.deactivate();
  } else if (action == "closeEditor") {
    driver.view.reset();
  } else if (action == "resizeEditor") {
    driver.view->resize({request["width"], request["height"]});
  } else if (action == "set") {
    driver.set(request["id"], request["value"]);
  } else {
    return driver.special(request);
  }
  return nullptr;
}

}  // namespace

int main(int count, char** arguments) try {
  // Like a host with a toolkit, this one takes the user's locale.
  std::setlocale(LC_ALL, "");  // NOLINT(concurrency-mt-unsafe): no other thread runs.
  if (count != 3) throw std::runtime_error("usage: test-host clap|vst3 BINARY");
  const auto load = std::string(arguments[1]) == "clap" ? loadClap : loadVst3;
  Drivers drivers;
  for (std::string line; waitForRequest(drivers), std::getline(std::cin, line);) {
    const Json request = Json::parse(line);
    std::unique_ptr<Driver>& driver = drivers[request["instance"]];
    if (!driver) driver = load(arguments[2]);
    const Json result = answer(*driver, request);
    driver->idle();
    Json edits = Json::array();
    for (const auto& [step, id, value] : driver->edits) edits.push_back({step, id, value});
    driver->edits.clear();
    const Json reply{{"result", result}, {"notices", std::exchange(driver->notices, {})}, {"edits", edits}};
    std::cout << reply.dump(-1, ' ', false, Json::error_handler_t::replace) << std::endl;
  }
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
