Plotly.register({
  moduleType: "locale",
  name: "ja",
  format: {},
  dictionary: {
    Zoom: "拡大",
    Pan: "移動",
    "Reset axes": "軸を元に戻す",
    "Download plot as a PNG": "図を PNG で保存",
    "Double-click to zoom back out": "ダブルクリックで元に戻ります",
  },
});

// Draws each plot from the JSON that lies inside it.
for (const holder of document.querySelectorAll(".plot")) {
  const figure = JSON.parse(holder.firstElementChild.textContent);
  holder.style.height = `${figure.layout.height ?? 450}px`; // a responsive plot takes its holder's size
  Plotly.newPlot(holder, figure.data, figure.layout, {
    responsive: true,
    locale: document.documentElement.lang,
    displaylogo: false,
    modeBarButtons: [["zoom2d", "pan2d", "resetScale2d", "toImage"]],
  });
}
