import { number } from '../core/format.js';
import { colour } from '../core/theme.js';
import { identityOf, labelOf, phraseOf, titleOf } from '../core/vocabulary.js';
import { axis, chart, suitsLog, tooltip } from './chart.js';
import { css, SEQUENTIAL } from './colours.js';

/** @import { Key } from '../types.js' */
/** @typedef {{ across: Key, up: Key, mean: number, link: () => string }} Tile */

const PIXELS_PER_LABEL = 62;

/**
 * @param {Tile[]} tiles
 * @param {string} across
 * @param {string} up
 * @param {string} quantity
 * @param {boolean} isGrid A sample fills no grid, so on numeric axes its tiles become dots.
 */
export function heatMap(tiles, across, up, quantity, isGrid) {
  const [columns, rows] = [scaleOf(tiles.map((tile) => tile.across)), scaleOf(tiles.map((tile) => tile.up))];
  const isScatter = !isGrid && tiles.every((tile) => tile.across[0]?.number != null && tile.up[0]?.number != null);
  const isLog = suitsLog(tiles.map((tile) => tile.mean));
  const shades = tiles.map((tile) => (isLog ? Math.log10(tile.mean) : tile.mean));
  const [min, max] = [Math.min(...shades), Math.max(...shades)];
  const hasRoomForLabels =
    rows.labels.length <= 14 && columns.labels.length * PIXELS_PER_LABEL < Math.min(innerWidth, 1200) - 140;

  const data = tiles.map((tile, index) => ({
    value: isScatter
      ? [tile.across[0]?.number, tile.up[0]?.number, shades[index]]
      : [columns.indexOf(tile.across), rows.indexOf(tile.up), shades[index]],
    label: { color: shades[index] - min >= 0.6 * (max - min) ? '#111' : '#fff' },
    tile,
  }));
  const option = {
    grid: { left: 76, right: 8, top: 44, bottom: 44 },
    xAxis: isScatter ? axis(titleOf(across), 'value') : axis(titleOf(across), 'category', { data: columns.labels }),
    yAxis: isScatter
      ? axis(titleOf(up), 'value', { nameGap: 52 })
      : axis(titleOf(up), 'category', { data: rows.labels, nameGap: 52 }),
    visualMap: {
      min: min === max ? min - 1 : min,
      max,
      text: [max, min].map((shade) => number(isLog ? 10 ** shade : shade)),
      inRange: { color: SEQUENTIAL.map(css) },
      orient: 'horizontal',
      top: 0,
      right: 0,
      itemWidth: 10,
      hoverLink: false,
      textStyle: { color: colour('muted') },
    },
    tooltip: tooltip('item', ({ data: { tile } }) => [
      number(tile.mean, 4),
      `${titleOf(across)}: ${labelOf(tile.across)}`,
      `${titleOf(up)}: ${labelOf(tile.up)}`,
    ]),
    series: {
      type: isScatter ? 'scatter' : 'heatmap',
      symbolSize: tiles.length > 200 ? 7 : 18,
      data,
      progressiveThreshold: Infinity,
      itemStyle: { opacity: 1, borderColor: colour('surface'), borderWidth: tiles.length > 600 ? 0 : 1 },
      label: {
        show: hasRoomForLabels && !isScatter,
        formatter: (/** @type {{ data: { tile: Tile } }} */ item) => number(item.data.tile.mean),
      },
    },
  };
  const description = `${titleOf(quantity)} by ${phraseOf(across)} and ${phraseOf(up)}`;
  return chart(description, option, { tall: true, linkOf: (item) => item?.tile?.link() });
}

/** @param {Key[]} keys The distinct values of an axis, numbers ascending. */
function scaleOf(keys) {
  const distinct = [...new Map(keys.map((key) => [identityOf(key), key])).values()];
  distinct.sort(([a], [b]) => (a?.number ?? 0) - (b?.number ?? 0));
  const places = new Map(distinct.map((key, index) => [identityOf(key), index]));
  return { labels: distinct.map(labelOf), indexOf: (/** @type {Key} */ key) => places.get(identityOf(key)) };
}
