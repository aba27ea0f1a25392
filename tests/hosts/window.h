#pragma once

#include <xcb/xcb.h>

#include <cstdlib>
#include <stdexcept>
#include <string>
#include <vector>

struct Pixels {
  std::uint32_t width;
  std::uint32_t height;
};

/// The window that the test host gives an editor.
class HostWindow {
 public:
  HostWindow(std::int16_t left, Pixels size) {
    if (xcb_connection_has_error(x_) != 0) throw std::runtime_error("no display");
    const xcb_screen_t* screen = xcb_setup_roots_iterator(xcb_get_setup(x_)).data;
    const std::uint32_t values[] = {screen->white_pixel, XCB_EVENT_MASK_KEY_PRESS};
    xcb_create_window(x_, XCB_COPY_FROM_PARENT, id, screen->root, left, 0, size.width, size.height, 0,
                      XCB_WINDOW_CLASS_INPUT_OUTPUT, XCB_COPY_FROM_PARENT, XCB_CW_BACK_PIXEL | XCB_CW_EVENT_MASK,
                      values);
    std::free(xcb_request_check(x_, xcb_map_window_checked(x_, id)));
  }
  ~HostWindow() { xcb_disconnect(x_); }
  HostWindow(const HostWindow&) = delete;
  HostWindow& operator=(const HostWindow&) = delete;

  void resize(Pixels size) {
    xcb_configure_window(x_, id, XCB_CONFIG_WINDOW_WIDTH | XCB_CONFIG_WINDOW_HEIGHT, &size);
    xcb_flush(x_);
  }

  void noteKeys(std::vector<std::string>& notices) {
    while (xcb_generic_event_t* event = xcb_poll_for_event(x_)) {
      // The top bit marks an event that a program has sent.
      if ((event->response_type & 0x7FU) == XCB_KEY_PRESS) {
        notices.push_back("key " + std::to_string(reinterpret_cast<xcb_key_press_event_t*>(event)->detail));
      }
      std::free(event);
    }
  }

 private:
  xcb_connection_t* x_ = xcb_connect(nullptr, nullptr);

 public:
  const xcb_window_t id = xcb_generate_id(x_);
};
