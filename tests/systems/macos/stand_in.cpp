// Plays the macOS editor on a stand-in for the Objective-C runtime, and prints each message that it sends, as
// "CLASS SELECTOR ARGUMENTS". stand-in [MISSING], where that is a class, a selector or WebKit itself.

#include <cstdarg>
#include <cstdio>
#include <deque>
#include <map>
#include <stdexcept>
#include <string>
#include <utility>

#include "platform/macos/objc.h"
#include "platform/web_view.h"

namespace {

using upstage::platform::objc::Function;
using upstage::platform::objc::Rect;

/// A class is one too. `text` is a string's own, and a message's name.
struct Object {
  std::string className;
  Object* isa = nullptr;
  std::map<std::string, Function> methods{};
  std::string text{};
  Object* body = nullptr;
  /// What it answers when asked for a number.
  unsigned long number = 0;
  bool owned = false;
};

std::string missing;
std::deque<Object> objects;
Object* webView = nullptr;
Object* delegate = nullptr;
Object* focused = nullptr;

Object* make(Object object) { return &objects.emplace_back(std::move(object)); }
Object* stringOf(const char* text) { return make({.className = "NSString", .text = text}); }

void* receive(Object* self, const char* selector, ...) {
  const std::string name = selector;
  std::string shown;
  va_list arguments;
  va_start(arguments, selector);
  if (name.find("Frame:") != std::string::npos) {
    const Rect frame = va_arg(arguments, Rect);
    shown = std::to_string(static_cast<int>(frame.width)) + "x" + std::to_string(static_cast<int>(frame.height));
  } else if (name.starts_with("initWithBytes:")) {
    const char* bytes = va_arg(arguments, const char*);
    self->text.assign(bytes, va_arg(arguments, std::size_t));
  } else if (name.ends_with(':') && name != "setAutoresizingMask:") {
    Object* first = va_arg(arguments, Object*);
    if (first != nullptr) shown = first->text;
    if (name == "setNavigationDelegate:" && first != nullptr) delegate = first, webView = self;
  }
  va_end(arguments);
  std::printf("%s %s %s\n", self->className.c_str(), selector, shown.c_str());

  if (name == "alloc") return make({.className = self->className, .isa = self, .owned = true});
  if (name == "release" && !std::exchange(self->owned, false)) std::puts("= released twice");
  if (name == "UTF8String") return self->text.data();
  if (name == "firstResponder") return focused;
  if (name == "name" || name == "characters") return stringOf(self->text.c_str());
  if (name == "body") return self->body;
  if (name == "keyCode" || name == "boolValue" || name == "modifierFlags") return reinterpret_cast<void*>(self->number);
  static const std::map<std::string, std::string> kResults{
      {"userContentController", "WKUserContentController"}, {"nextResponder", "NSResponder"}, {"window", "NSWindow"}};
  return kResults.contains(name) ? make({kResults.at(name)}) : self;
}

template <class Body>
void* address(Body body) {
  return reinterpret_cast<void*>(+body);
}

template <class... Arguments>
void call(Object* self, const char* selector, Arguments... arguments) {
  std::printf("= calls %s\n", selector);
  reinterpret_cast<void (*)(Object*, const char*, Arguments...)>(self->isa->methods.at(selector))(self, selector,
                                                                                                  arguments...);
}

void post(const char* handler, Object* body) {
  Object* message = make({.className = "WKScriptMessage", .text = handler, .body = body});
  call(delegate, "userContentController:didReceiveScriptMessage:", nullptr, message);
}

void navigate() {
  struct Block {
    void* isa;
    int flags, reserved;
    void (*invoke)(Block*, long);
  } block{nullptr, 0, 0, [](Block*, long policy) { std::printf("= policy %ld\n", policy); }};
  call(delegate, "webView:decidePolicyForNavigationAction:decisionHandler:", webView, nullptr, &block);
}

void press(const char* selector, unsigned short key) {
  call(webView, selector, make({.className = "NSEvent", .number = key}));
}

void pressShortcut(const char* letter, unsigned long modifiers = 1UL << 20U) {
  call(webView, "performKeyEquivalent:", make({.className = "NSEvent", .text = letter, .number = modifiers}));
}

void playEditor() {
  using namespace upstage::platform;
  std::printf("= offers an editor %d\n", windowSystem() == WindowSystem::cocoa);
  Pane pane(reinterpret_cast<std::uintptr_t>(make({"NSView"})), 800, 600);
  pane.write({"a cause"});
  WebView view(pane, 800, 600, "the page");
  navigate();
  navigate();
  post("plugin", stringOf("a request"));
  for (const std::string& message : view.receive()) std::printf("= received %s\n", message.c_str());
  for (const char* json : {"1", "2", "3"}) {
    view.post(json);
    std::printf("= flushed %d\n", view.flush());
  }
  post("taken", nullptr);
  view.flush();
  press("keyDown:", 49);
  press("keyUp:", 0);
  focused = webView;
  pressShortcut("c");
  post("typing", make({.className = "NSNumber", .number = 1}));
  press("keyDown:", 49);
  for (const char* letter : {"a", "c", "v", "x", "s"}) pressShortcut(letter);
  pressShortcut("c", 3UL << 19U);
  focused = nullptr;
  pressShortcut("c");
  call(webView, "acceptsFirstMouse:", nullptr);
  call(webView, "willOpenMenu:withEvent:", make({"NSMenu"}), nullptr);
  pane.resize(900, 700);
  view.resize(900, 700);
  call(delegate, "webViewWebContentProcessDidTerminate:", webView);
  std::printf("= ended: %s\n", view.ending().value_or("no").c_str());
}

}  // namespace

extern "C" void* __wrap_dlopen(const char* /*path*/, int /*mode*/) { return missing == "WebKit" ? nullptr : &objects; }

extern "C" void* __wrap_dlsym(void* /*library*/, const char* name) {
  static const std::map<std::string, void*> kFunctions{
      {"objc_getClass", address([](const char* name) { return name == missing ? nullptr : make({name}); })},
      {"object_getClass", address([](Object* object) { return object; })},
      {"sel_registerName", address([](const char* name) { return name; })},
      {"class_respondsToSelector", address([](Object*, const char* name) { return name != missing; })},
      {"class_getMethodImplementation", address([](Object*, const char*) { return receive; })},
      {"objc_allocateClassPair", address([](Object* base, const char*, std::size_t) { return make(*base); })},
      {"class_addMethod", address([](Object* to, const char* name, Function body) { to->methods[name] = body; })},
      {"objc_registerClassPair", address([](Object*) {})},
      {"objc_msgSend", reinterpret_cast<void*>(receive)}};
  return kFunctions.at(name);
}

int main(int count, char** arguments) {
  if (count > 1) missing = arguments[1];
  try {
    playEditor();
    // WebKit may call when the editor is gone.
    post("plugin", stringOf("too late"));
    navigate();
  } catch (const std::runtime_error& error) {
    std::printf("= refused: %s\n", error.what());
  }
  for (const Object& object : objects) {
    if (object.owned) std::printf("= leaked %s\n", object.className.c_str());
  }
}
