// SPDX-License-Identifier: GPL-2.0-only
// The picture of scene.c, for Qt.
import QtQuick

Window {
    id: window
    title: "scene"
    // "Virtual" is vkms, which stands in for HDMI.
    screen: Application.screens.find(screen => !screen.name.startsWith("Virtual"))
    visibility: Window.FullScreen
    // Without a window manager, X11 leaves these to the program.
    x: screen.virtualX
    y: screen.virtualY
    width: screen.width
    height: screen.height

    Grid {
        columns: 2
        Repeater {
            model: ["#ff0000", "#00ff00", "#0000ff", "#ffffff"]
            Rectangle { width: window.width / 2; height: window.height / 2; color: modelData }
        }
    }

    Rectangle { id: square; width: 40; height: 40; color: "black"; visible: false }

    MouseArea {
        anchors.fill: parent
        cursorShape: Qt.BlankCursor
        onClicked: mouse => {
            square.x = Math.round(mouse.x) - square.width / 2
            square.y = Math.round(mouse.y) - square.height / 2
            square.visible = true
        }
    }
}
