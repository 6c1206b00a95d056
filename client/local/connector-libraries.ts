/** What each of Hadoop's connectors to object stores is made of. */

import { STORES, type StoreKind } from "../catalogue/stores.js";
import type { Coordinates } from "./maven.js";

/** An AWS SDK that each Hadoop works with. A later Hadoop gets the last. */
const AWS_SDKS: Readonly<Record<string, string>> = { "3.4.1": "2.29.52", "3.4.2": "2.29.52", later: "2.35.4" };

/** What S3A uses of the SDK: 15 MB, where the bundle that it asks for has 600. */
const AWS_MODULES = [
  ...["annotations", "apache-client", "arns", "auth", "aws-core", "aws-json-protocol", "aws-query-protocol"],
  ...["aws-xml-protocol", "checksums", "checksums-spi", "crt-core", "endpoints-spi", "http-auth", "http-auth-aws"],
  ...["http-auth-spi", "http-client-spi", "identity-spi", "json-utils", "metrics-spi", "netty-nio-client"],
  ...["profiles", "protocol-core", "regions", "s3", "s3-transfer-manager", "sdk-core", "sts"],
  ...["http-auth-aws-eventstream", "retries", "retries-spi", "third-party-jackson-core", "utils"],
];

export function librariesOf(kind: StoreKind, hadoop: string): Coordinates[] {
  if (kind === "gcs") return ["com.google.cloud.bigdataoss:gcs-connector:3.1.22:shaded"];
  const common = [
    `org.apache.hadoop:${STORES[kind].connector}:${hadoop}`,
    "org.wildfly.openssl:wildfly-openssl:2.2.5.Final",
  ];
  if (kind === "azure") return [...common, "org.hdrhistogram:HdrHistogram:2.1.12"];
  const sdk = AWS_SDKS[hadoop] ?? AWS_SDKS.later;
  const modules = [...AWS_MODULES, ...(sdk === AWS_SDKS.later ? ["utils-lite"] : [])];
  return [
    ...common,
    ...modules.map((name) => `software.amazon.awssdk:${name}:${sdk}`),
    "software.amazon.eventstream:eventstream:1.0.1",
    "software.amazon.s3.analyticsaccelerator:analyticsaccelerator-s3:1.3.1",
    "org.reactivestreams:reactive-streams:1.0.4",
  ];
}
