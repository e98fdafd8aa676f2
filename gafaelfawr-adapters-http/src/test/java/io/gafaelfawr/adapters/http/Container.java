package io.gafaelfawr.adapters.http;

import jakarta.servlet.ServletContainerInitializer;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.Map;
import org.apache.catalina.Context;
import org.apache.catalina.startup.Tomcat;
import org.apache.tomcat.util.descriptor.web.ErrorPage;
import org.eclipse.jetty.ee11.servlet.ErrorPageErrorHandler;
import org.eclipse.jetty.ee11.servlet.ServletContextHandler;
import org.eclipse.jetty.server.Server;

/** The real servlet containers, on loopback. */
enum Container {
  JETTY {
    @Override
    AutoCloseable start(
        int port,
        String path,
        Path folder,
        Map<Integer, String> errorPages,
        ServletContainerInitializer application)
        throws Exception {
      var context = new ServletContextHandler(path.isEmpty() ? "/" : path);
      var errors = new ErrorPageErrorHandler();
      errorPages.forEach(errors::addErrorPage);
      context.setErrorHandler(errors);
      context.addServletContainerInitializer(application);
      var server = new Server(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
      server.setHandler(context);
      server.start();
      return server::stop;
    }
  },

  TOMCAT {
    @Override
    AutoCloseable start(
        int port,
        String path,
        Path folder,
        Map<Integer, String> errorPages,
        ServletContainerInitializer application)
        throws Exception {
      // Tomcat would otherwise keep the first test's folder, and make it again for the next.
      System.setProperty("catalina.home", folder.toString());
      var tomcat = new Tomcat();
      tomcat.setBaseDir(folder.toString());
      tomcat.setPort(port);
      tomcat.getConnector().setProperty("address", "127.0.0.1");
      Context context = tomcat.addContext(path, folder.toString());
      errorPages.forEach(
          (status, location) -> {
            var page = new ErrorPage();
            page.setErrorCode(status);
            page.setLocation(location);
            context.addErrorPage(page);
          });
      context.addServletContainerInitializer(application, null);
      tomcat.start();
      return () -> {
        tomcat.stop();
        tomcat.destroy();
      };
    }
  };

  abstract AutoCloseable start(
      int port,
      String path,
      Path folder,
      Map<Integer, String> errorPages,
      ServletContainerInitializer application)
      throws Exception;
}
