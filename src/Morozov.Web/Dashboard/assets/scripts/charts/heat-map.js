import { colour } from '../core/theme.js';
import { amountText, identityOf, labelOf, phraseOf, titleOf, valueText } from '../core/vocabulary.js';
import { axis, chart, labelledAxis, shadeScale, tooltip } from './chart.js';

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
  const shades = shadeScale(
    tiles.map((tile) => tile.mean),
    quantity,
  );
  const hasRoomForLabels =
    rows.labels.length <= 14 && columns.labels.length * PIXELS_PER_LABEL < Math.min(innerWidth, 1200) - 140;

  const data = tiles.map((tile) => ({
    value: isScatter
      ? [tile.across[0]?.number, tile.up[0]?.number, shades.of(tile.mean)]
      : [columns.indexOf(tile.across), rows.indexOf(tile.up), shades.of(tile.mean)],
    label: { color: shades.inkOn(tile.mean), textBorderWidth: 0 },
    tile,
  }));
  const nameGap = isScatter ? 52 : 22 + 7.5 * Math.min(14, Math.max(...rows.labels.map((label) => label.length)));
  const option = {
    grid: { left: nameGap + 24, right: 8, top: 44, bottom: 44 },
    xAxis: isScatter ? axis(titleOf(across), 'value') : labelledAxis(titleOf(across), columns.labels),
    yAxis: isScatter ? axis(titleOf(up), 'value', { nameGap }) : axis(titleOf(up), 'category', { data: rows.labels, nameGap }),
    visualMap: shades.visualMap,
    tooltip: tooltip('item', ({ data: { tile } }) => [
      amountText(quantity, tile.mean),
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
        formatter: (/** @type {{ data: { tile: Tile } }} */ item) => valueText(quantity, item.data.tile.mean, 3),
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
