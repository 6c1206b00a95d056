export const WKB_POINT = 1;
export const WKB_LINE_STRING = 2;
export const WKB_POLYGON = 3;
export const WKB_MULTI_POINT = 4;
export const WKB_MULTI_LINE_STRING = 5;
export const WKB_MULTI_POLYGON = 6;
export const WKB_COLLECTION = 7;
