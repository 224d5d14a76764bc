// SPDX-License-Identifier: GPL-2.0-only
// An operator's screen, with room on the left for the film of window.sh.
import QtQuick

Window {
    title: "panel"
    flags: Qt.FramelessWindowHint
    visible: true
    width: 800
    height: 480

    Rectangle {
        anchors.fill: parent
        gradient: Gradient {
            GradientStop { position: 0; color: "#505050" }
            GradientStop { position: 1; color: "#181818" }
        }
    }

    Text { x: 21; y: 18; color: "white"; font.pixelSize: 28; text: "Kiln 2: thermal camera" }

    Column {
        x: 430
        y: 76
        spacing: 9
        Repeater {
            model: 13
            Text {
                color: index % 5 == 3 ? "#ffc040" : index % 5 == 1 ? "#70e0ff" : "white"
                font.family: "DejaVu Sans Mono"
                font.pixelSize: 16
                text: `Zone ${String.fromCharCode(65 + index)}  ${612 + index * 137 % 290} °C  `
                      + (index % 5 == 3 ? "heating, fan 40 %" : "holding, fan 15 %")
            }
        }
    }

    Text {
        x: 21
        y: 410
        color: "#c0c0c0"
        font.pixelSize: 13
        text: "The film is compressed while it plays.\nEverything around it is exact."
    }
}
