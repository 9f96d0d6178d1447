# Build from the root of the repository: docker build -f deploy/Dockerfile .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN dotnet publish src/HydroDaemon -c Release -o /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
RUN apt-get update && apt-get install -y --no-install-recommends curl && rm -rf /var/lib/apt/lists/* \
    && install -d -o $APP_UID /data
COPY --from=build /app /app
USER $APP_UID
# Listening beyond loopback needs HYDRODAEMON_READ_TOKEN and HYDRODAEMON_WRITE_TOKEN.
ENV HYDRODAEMON_DATA=/data HYDRODAEMON_URLS=http://0.0.0.0:5080 HYDRODAEMON_LOG=json
VOLUME /data
EXPOSE 5080
HEALTHCHECK CMD ["curl", "-fsS", "http://127.0.0.1:5080/health/live"]
ENTRYPOINT ["/app/hydrodaemon"]
