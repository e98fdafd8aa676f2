/** Sends notices by SMTP. */
module io.gafaelfawr.mail {
  requires transitive io.gafaelfawr.core;
  requires jakarta.mail;
  requires org.eclipse.angus.mail;

  exports io.gafaelfawr.adapters.mail;
}
