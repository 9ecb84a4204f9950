"""What a file manager and a desktop do to a window, through Xlib."""
import ctypes as c
import time

X = c.CDLL("libX11.so.6")
X.XOpenDisplay.restype = c.c_void_p
X.XDefaultRootWindow.restype = X.XCreateSimpleWindow.restype = X.XInternAtom.restype = c.c_ulong
SELECTION_REQUEST, SELECTION_NOTIFY, CLIENT_MESSAGE = 30, 31, 33
Event = c.c_long * 24


class Desktop:
    def __init__(self, name):
        self.display = c.c_void_p(X.XOpenDisplay(name.encode()))
        self.root = self.call("XDefaultRootWindow")

    def call(self, name, *arguments):
        return getattr(X, name)(self.display, *[c.c_long(a) if isinstance(a, int) else a for a in arguments])

    def close(self):
        self.call("XCloseDisplay")

    def atom(self, name):
        return self.call("XInternAtom", name.encode(), 0)

    def put(self, window, name, kind, text):
        self.call("XChangeProperty", window, name, kind, 8, 0, text.encode(), len(text.encode()))
        self.call("XSync", 0)

    def send(self, window, kind, *fields):
        self.call("XSendEvent", window, 0, 0, Event(kind, 0, 0, 0, window, *fields))
        self.call("XFlush")

    def set_dpi(self, dpi):
        self.put(self.root, self.atom("RESOURCE_MANAGER"), self.atom("STRING"), f"Xft.dpi: {dpi}\n")

    def ask_to_close(self, window):
        self.send(window, CLIENT_MESSAGE, self.atom("WM_PROTOCOLS"), 32, self.atom("WM_DELETE_WINDOW"))

    def drop_and_vanish(self, window):
        """As a file manager does that is closed during a drag: the answer goes to a window that is gone."""
        source = self.call("XCreateSimpleWindow", self.root, 0, 0, 1, 1, 0, 0, 0)
        self.call("XDestroyWindow", source)
        for name, data in [("XdndEnter", [5 << 24, self.atom("text/uri-list")]), ("XdndPosition", [0, 0, 0, 0])]:
            self.send(window, CLIENT_MESSAGE, self.atom(name), 32, source, *data)

    def drop(self, window, path, x, y):
        """By the XDND protocol, at a place on the screen."""
        source = self.call("XCreateSimpleWindow", self.root, 0, 0, 1, 1, 0, 0, 0)
        self.call("XSetSelectionOwner", self.atom("XdndSelection"), source, 0)
        for name, data in [("XdndEnter", [5 << 24, self.atom("text/uri-list")]),
                           ("XdndPosition", [0, x << 16 | y, 0, self.atom("XdndActionCopy")]), ("XdndDrop", [])]:
            self.send(window, CLIENT_MESSAGE, self.atom(name), 32, source, *data)
        event = Event()
        for _ in range(900):
            if not self.call("XCheckTypedEvent", SELECTION_REQUEST, event):
                time.sleep(0.1)
                continue
            requestor, selection, target, name, stamp = event[5:10]
            self.put(requestor, name, target, path.as_uri() + "\r\n")
            return self.send(requestor, SELECTION_NOTIFY, selection, target, name, stamp)
        raise TimeoutError("the window did not ask for the file")
