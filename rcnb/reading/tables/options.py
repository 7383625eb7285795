from rcnb.reading.options import ReadOptions as ReadOptions
