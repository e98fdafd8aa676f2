package io.gafaelfawr.adapters.kubernetes;

/** The program that serves the cluster's Ingresses, for which the operator writes them. */
public enum IngressController {
  /** ingress-nginx, with snippet annotations allowed. */
  INGRESS_NGINX,

  /** Traefik 3.7.13 or later, through its provider for the Ingresses of ingress-nginx. */
  TRAEFIK
}
